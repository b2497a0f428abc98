// The graph of the configurations that the adversary can reach, with a turn on each edge.
#ifndef ASKEW_SEARCH_PAIR_GRAPH_H
#define ASKEW_SEARCH_PAIR_GRAPH_H

#include "search/pair/long_hold.h"

enum { NO_EDGE = -1 };

typedef struct {
    Turn turn;
    double growth; // the factor by which the edge scales the configuration
    int from, to;
    int repeats;       // how many more times the turn is played, in a long hold
    float mismatch;    // the distance from the configuration that it reaches to that of node `to`
    uint8_t activated; // a bit for each robot that looks, or has terminated
    bool cut, tiny_cut;
    bool excluded; // from the cycle search, as the likeliest reason why a cycle did not close
} ConfigEdge;

typedef struct {
    PairConfig config; // the first one that was reached in this cell
    uint64_t cell;     // the cell's hash
    int parent;        // the edge that first reached it, or NO_EDGE if it was added as a start
    int first_edge, edge_count;
    int latest_edge; // the last edge that was added into this node
} ConfigNode;

typedef struct {
    PairSearch *search;
    const ExplorationPlan *exploration;
    PairFrames frames;
    KeyDirections keys;
    ConfigNode *nodes;
    ConfigEdge *edges;
    int node_count, edge_count;
    int *slots; // a hash table of node indices + 1
    size_t slot_count, edge_capacity;
} ConfigGraph;

// Initialises the graph and explores breadth first, until about `turns` turns have been played.
void graph_explore(ConfigGraph *graph, PairSearch *search, const ExplorationPlan *exploration, PairFrames frames,
                   int64_t turns);
// Returns the node of the configuration's cell, or -1 if there is none.
int graph_find(const ConfigGraph *graph, const PairConfig *config);
// Whether an execution may begin with this configuration.
bool graph_is_start(const ConfigGraph *graph, const PairConfig *config);
// Whether the robots are on one point, and neither can ever leave it.
bool graph_has_gathered(const ConfigGraph *graph, const PairConfig *config);
void graph_free(ConfigGraph *graph);

#endif
