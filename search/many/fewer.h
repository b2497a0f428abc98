// The ways to take something out of a counterexample.
#ifndef ASKEW_MANY_FEWER_H
#define ASKEW_MANY_FEWER_H

#include "search/many/shrinker.h"

// Starts from a configuration that the script reaches later.
void shrink_lead_in(Shrinker *shrinker);
void shrink_cycles(Shrinker *shrinker);
void shrink_robots(Shrinker *shrinker);
// Single steps that are no looks.
void shrink_steps(Shrinker *shrinker);

#endif
