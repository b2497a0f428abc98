// The strongly connected components of a directed graph.
#ifndef ASKEW_BASE_DIGRAPH_H
#define ASKEW_BASE_DIGRAPH_H

// The edges of node n are those from first_edge[n] up to first_edge[n + 1].
typedef struct {
    int node_count;
    int *first_edge;
    int *edge_to;
} Digraph;

// Numbers each node's component, from 0, so that no edge leads to a higher number. Returns the number of components.
int digraph_components(const Digraph *graph, int *component);

#endif
