// Finds the nodes of a graph through which a cycle may run that the adversary can repeat.
#ifndef ASKEW_COMPONENTS_H
#define ASKEW_COMPONENTS_H

#include "search/pair/graph.h"

// Which edges a cycle may take. With cuts it must not shrink the pose, or delta would in the end forbid them.
typedef struct {
    bool cuts, tokens;
    float miss; // the largest
} Filter;

static inline bool filter_admits(Filter filter, const Edge *edge) {
    return !edge->banned && edge->miss <= filter.miss && edge->cut <= filter.cuts && edge->token <= filter.tokens;
}

// A cycle with cuts may keep its size, but one with tokens must grow. The gain is tilted so that both must exceed 1.
static inline double edge_tilted_gain(const Edge *edge) {
    return edge->gain * (edge->token ? 0.995 : edge->cut ? 1 + 1e-8 : 1);
}
#define GAIN_ROUNDING (1 + 1e-10)

// Numbers each node's strongly connected component in `component`. Lists in `anchors` the nodes of components in
// which both robots look and, with cuts, a cycle grows. Gives the number of anchors.
int components_find(const Graph *graph, Filter filter, int *component, int *anchors);

#endif
