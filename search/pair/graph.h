// The poses that the adversary can reach, and the turns between them. Poses in one cell share a node.
#ifndef ASKEW_GRAPH_H
#define ASKEW_GRAPH_H

#include "search/pair/long_hold.h"

enum { NO_EDGE = -1 };

typedef struct {
    Turn turn;
    double gain; // the factor by which it scales the pose
    int from, to;
    int repeats;   // further times that the turn is played
    float miss;    // from the pose that it reaches to that of node `to`
    uint8_t heard; // a bit for each robot that looks, or that has terminated
    bool cut, token;
    bool banned; // it was the weak link of a cycle that would not close
} Edge;

typedef struct {
    Pose pose; // the first that was reached in its cell
    uint64_t cell;
    int parent; // the edge that reached it; NO_EDGE for a start
    int first_edge, edge_count;
    int latest_edge; // into it
} Node;

typedef struct {
    Search *search;
    const ExplorationPlan *exploration;
    Frames frames;
    KeyDirections keys;
    Node *nodes;
    Edge *edges;
    int node_count, edge_count;
    int *slots; // a hash table of node indices + 1
    size_t slot_count, edge_capacity;
} Graph;

// Explores breadth first, until it has played about so many turns.
void graph_explore(Graph *graph, Search *search, const ExplorationPlan *exploration, Frames frames, int64_t turns);
// The node of the pose's cell, or -1.
int graph_find(const Graph *graph, const Pose *pose);
// Whether an execution may begin with the pose.
bool graph_is_start(const Graph *graph, const Pose *pose);
// Whether the robots are on one point, and neither can ever leave it.
bool graph_has_gathered(const Graph *graph, const Pose *pose);
void graph_free(Graph *graph);

#endif
