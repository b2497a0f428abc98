// Plays ordinary seeded runs, as a safety net for the search.
#ifndef ASKEW_SEARCH_PAIR_RANDOM_RUNS_H
#define ASKEW_SEARCH_PAIR_RANDOM_RUNS_H

#include "search/pair/search_state.h"

// Reports to the search's finding a run that is refuted, or that ends undecided.
void random_runs_play(PairSearch *search);

#endif
