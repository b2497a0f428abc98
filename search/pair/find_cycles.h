// Finds fair cycles in a graph, and tries to turn each into a counterexample.
#ifndef ASKEW_SEARCH_PAIR_FIND_CYCLES_H
#define ASKEW_SEARCH_PAIR_FIND_CYCLES_H

#include "search/pair/graph.h"

// Spends about `work`. The results go to the search's finding.
void find_cycles(ConfigGraph *graph, int64_t work);

#endif
