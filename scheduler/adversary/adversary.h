// The seeded adversaries: random, round-robin and lazy. They also continue a script that has run out of steps.
#ifndef ASKEW_SCHEDULER_ADVERSARY_ADVERSARY_H
#define ASKEW_SCHEDULER_ADVERSARY_ADVERSARY_H

#include "scheduler/model/random.h"
#include "scheduler/model/world.h"

typedef struct {
    AdversaryKind kind;
    Random random;
    uint64_t next_bits;   // drawn in advance
    bool is_random_async; // the usual case, which is tested first
    int cursor;           // the robot whose turn it is
    bool stopping;        // the looks of this round are over, and its stops are being taken
    int k;                // no robot looks more than k times between two looks of another; 0 for no bound
    int64_t *looks;       // owned, if k > 0: the numbers of each robot's last k looks, oldest first
} Adversary;

void adversary_init(Adversary *adversary, const Scenario *scenario);
void adversary_free(Adversary *adversary);

// Returns the next step, which is legal. The world must have no verdict, and no robot that is waiting for its answer.
Step adversary_next(Adversary *adversary, const World *world);

// The separate choices, for the timed clocks, under which time decides the order of steps.

// Whether the bound k lets this robot look.
bool adversary_allows_look(const Adversary *adversary, const World *world, int robot);
// Chooses the frame of a look. The look is counted towards k, so the caller must take it.
Step adversary_look(Adversary *adversary, const World *world, int robot);
// Chooses where a robot that has its answer stops.
Step adversary_stop(Adversary *adversary, const World *world, int robot);
// Chooses how long a move lasts, as a share of `move_ms`.
double adversary_share_of_move_time(Adversary *adversary);

#endif
