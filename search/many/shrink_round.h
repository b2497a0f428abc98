// The shrinking steps that round the numbers of a counterexample.
#ifndef ASKEW_SEARCH_MANY_SHRINK_ROUND_H
#define ASKEW_SEARCH_MANY_SHRINK_ROUND_H

#include "search/many/shrinker.h"

// Deviations, scales, handedness and lights.
void shrink_round_frames(Shrinker *shrinker);
// The fractions of moves, and the times of faults.
void shrink_round_timing(Shrinker *shrinker);
// The robots' starting positions, and the targets of Byzantine robots.
void shrink_round_positions(Shrinker *shrinker);

#endif
