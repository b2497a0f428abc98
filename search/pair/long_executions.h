// Looks for executions that seem never to gather although no loop closes. They make the search undecided.
#ifndef ASKEW_SEARCH_PAIR_LONG_EXECUTIONS_H
#define ASKEW_SEARCH_PAIR_LONG_EXECUTIONS_H

#include "search/pair/graph.h"
#include "search/pair/lasso.h"

// Spends about `work` on guided walks through the graph, and reports a long one to the search's finding.
void long_executions_search(ConfigGraph *graph, int64_t work);

// A lasso (lasso.h) as a path of graph edges.
typedef struct {
    const PairConfig *start;
    const ConfigEdge *edges[MAX_LASSO_TURNS];
    int prefix, count; // the number of edges before the loop, and in total
} EdgeLasso;

// If the loop contains a long hold and can be played many times over, reports it to the search's finding.
void long_executions_repeat_loop(ConfigGraph *graph, const EdgeLasso *path);

#endif
