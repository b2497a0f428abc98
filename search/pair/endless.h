// Some algorithms fail with no loop that closes: the robots' line turns by an angle that never comes out even, or
// creeps towards a direction for ever.
#ifndef ASKEW_ENDLESS_H
#define ASKEW_ENDLESS_H

#include "search/pair/graph.h"
#include "search/pair/lasso.h"

// Spends about so much work on fair executions that the graph leads. One that lasts becomes the search's doubt.
void endless_seek(Graph *graph, int64_t work);

// A lasso of the graph's edges.
typedef struct {
    const Pose *start;
    const Edge *edges[MAX_TURNS];
    int lead, count; // before the loop, and in all
} Route;

// A loop with a long hold may have too many turns to close. If it can be played over and over, it becomes the doubt.
void endless_follow(Graph *graph, const Route *route);

#endif
