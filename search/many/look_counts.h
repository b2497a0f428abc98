// Counts looks, in order to keep the fairness bound k: no robot looks more than k times between two looks of another.
#ifndef ASKEW_SEARCH_MANY_LOOK_COUNTS_H
#define ASKEW_SEARCH_MANY_LOOK_COUNTS_H

#include "scheduler/model/world.h"
#include "search/many/space.h"

#include <assert.h>

// Starts as {0}.
typedef struct {
    uint16_t looks[MANY_MAX_ROBOTS][MANY_MAX_ROBOTS]; // [a][b] is how often a has looked since b's latest look
} LookCounts;

static inline void look_counts_add(LookCounts *counts, int robot) {
    assert(robot >= 0 && robot < MANY_MAX_ROBOTS);
    for (int other = 0; other < MANY_MAX_ROBOTS; other++) {
        counts->looks[robot][other]++;
        counts->looks[other][robot] = 0;
    }
}

// Returns the robots that must look before this one may look again. The set is empty if there is no bound.
static inline RobotSet look_counts_overdue(const LookCounts *counts, const World *world, int robot) {
    int k = world->scenario->adversary.k;
    RobotSet overdue = 0;
    for (int other = 0; k && other < world->count; other++) {
        overdue |= (RobotSet)(world->robots[other].status == ROBOT_ACTIVE && counts->looks[robot][other] >= k) << other;
    }
    return overdue;
}

#endif
