// Keeps count for the bound k: no robot looks more than k times between two looks of another.
#ifndef ASKEW_MANY_BOUND_H
#define ASKEW_MANY_BOUND_H

#include "scheduler/model/world.h"
#include "search/many/space.h"

// Starts as {0}.
typedef struct {
    uint16_t looks[MOST_ROBOTS][MOST_ROBOTS]; // [a][b]: of a, since b's latest
} LookBound;

static inline void bound_note_look(LookBound *bound, int robot) {
    for (int other = 0; other < MOST_ROBOTS; other++) {
        bound->looks[robot][other]++;
        bound->looks[other][robot] = 0;
    }
}

// The robots that must look before this one may.
static inline RobotSet bound_overdue(const LookBound *bound, const World *world, int robot) {
    int k = world->scenario->adversary.k;
    RobotSet overdue = 0;
    for (int other = 0; k && other < world->count; other++) {
        overdue |= (RobotSet)(world->robots[other].status == ROBOT_ACTIVE && bound->looks[robot][other] >= k) << other;
    }
    return overdue;
}

#endif
