// Scores a playout by how near it comes to failing.
#ifndef ASKEW_SEARCH_MANY_SCORER_H
#define ASKEW_SEARCH_MANY_SCORER_H

#include "scheduler/model/world.h"

typedef enum {
    OBJECTIVE_NONE,
    OBJECTIVE_LINK_STRETCH,   // how far the prefix stretches the links of sight that keep the robots connected
    OBJECTIVE_NEAR_COLLISION, // how close the paths of two robots come
    OBJECTIVE_JUDGE_MARGIN,   // how small a margin the judge reports
    OBJECTIVE_SLOW_PROGRESS   // how little the robots draw together, or slow down, from pass to pass
} Objective;

typedef struct {
    Objective objective;
    double score; // higher is nearer to failing; it starts at minus infinity
    // For OBJECTIVE_SLOW_PROGRESS.
    double first_remaining; // what remained to do after the first pass
    double travelled;       // the total distance at the end of the last pass
} Scorer;

void scorer_after_step(Scorer *scorer, const World *world);
void scorer_after_looks(Scorer *scorer, const World *world);
// It is also called at the end of the prefix, with `passes` equal to 0.
void scorer_after_pass(Scorer *scorer, const World *world, int passes);

#endif
