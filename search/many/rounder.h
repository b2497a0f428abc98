// The ways to make a counterexample's numbers round.
#ifndef ASKEW_MANY_ROUNDER_H
#define ASKEW_MANY_ROUNDER_H

#include "search/many/shrinker.h"

// Deviations, scales, handedness and lights.
void round_frames(Shrinker *shrinker);
// Fractions of moves, and the moments of faults.
void round_moments(Shrinker *shrinker);
// Where the robots start, and where Byzantine robots go.
void round_places(Shrinker *shrinker);

#endif
