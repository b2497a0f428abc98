// The shrinking steps that remove something from a counterexample.
#ifndef ASKEW_SEARCH_MANY_SHRINK_REMOVE_H
#define ASKEW_SEARCH_MANY_SHRINK_REMOVE_H

#include "search/many/shrinker.h"

// Removes the first steps, by starting from the configuration that they lead to.
void shrink_prefix(Shrinker *shrinker);
void shrink_cycles(Shrinker *shrinker);
void shrink_robots(Shrinker *shrinker);
// Removes single steps other than looks.
void shrink_steps(Shrinker *shrinker);

#endif
