// Makes small random changes to a trial, for hill climbing.
#ifndef ASKEW_SEARCH_MANY_MUTATION_H
#define ASKEW_SEARCH_MANY_MUTATION_H

#include "search/many/trial.h"

// Changes the start or the turns. Unless `changes_loop` is set, the loop stays as it is. The new start may be one that
// the search space does not allow.
void trial_mutate(Trial *trial, const SearchSpace *space, bool changes_loop, Random *random);

#endif
