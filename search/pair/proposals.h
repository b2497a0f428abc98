// Takes fair cycles from a graph, and tries to make a counterexample of each.
#ifndef ASKEW_PROPOSALS_H
#define ASKEW_PROPOSALS_H

#include "search/pair/graph.h"

// Spends about so much work. What it finds goes to the search's finding.
void proposals_try(Graph *graph, int64_t work);

#endif
