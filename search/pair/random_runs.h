// Plays the seeded runs that a short sweep would, so that the search never spares an algorithm that those show up.
#ifndef ASKEW_RANDOM_RUNS_H
#define ASKEW_RANDOM_RUNS_H

#include "search/pair/search_state.h"

// A run that is refuted becomes the search's counterexample, and one that does not end its doubt.
void random_runs_play(Search *search);

#endif
