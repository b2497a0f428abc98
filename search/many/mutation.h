// Small random changes to a trial, for climbing.
#ifndef ASKEW_MANY_MUTATION_H
#define ASKEW_MANY_MUTATION_H

#include "search/many/trial.h"

// Changes the start, and the turns of the loop or only those of the lead-in. The space may not allow the new start.
void trial_mutate(Trial *trial, const Space *space, bool changes_loop, Random *random);

#endif
