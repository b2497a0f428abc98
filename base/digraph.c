// Tarjan's algorithm, with its recursion kept in `path`.
#include "base/digraph.h"

#include "base/memory.h"

#include <stdlib.h>

enum { UNSETTLED = -1 };

typedef struct {
    int order, low, next_edge;
} Visit;

typedef struct {
    const Digraph *graph;
    int *component;
    Visit *visits;
    int *path, *open;
    int path_count, open_count, visited, settled;
} Walk;

static void enter(Walk *walk, int node) {
    walk->visited++;
    walk->visits[node] = (Visit){walk->visited, walk->visited, walk->graph->first_edge[node]};
    walk->path[walk->path_count++] = node;
    walk->open[walk->open_count++] = node;
    walk->component[node] = UNSETTLED;
}

static void lower(Visit *visit, int low) {
    visit->low = low < visit->low ? low : visit->low;
}

static void leave(Walk *walk, int node) {
    if (--walk->path_count) {
        lower(&walk->visits[walk->path[walk->path_count - 1]], walk->visits[node].low);
    }
    if (walk->visits[node].low == walk->visits[node].order) {
        while (walk->component[node] == UNSETTLED) {
            walk->component[walk->open[--walk->open_count]] = walk->settled;
        }
        walk->settled++;
    }
}

static void walk_from(Walk *walk, int root) {
    enter(walk, root);
    while (walk->path_count) {
        int node = walk->path[walk->path_count - 1];
        Visit *visit = &walk->visits[node];
        if (visit->next_edge == walk->graph->first_edge[node + 1]) {
            leave(walk, node);
            continue;
        }
        int to = walk->graph->edge_to[visit->next_edge++];
        if (!walk->visits[to].order) {
            enter(walk, to);
        } else if (walk->component[to] == UNSETTLED) {
            lower(visit, walk->visits[to].order);
        }
    }
}

int digraph_components(const Digraph *graph, int *component) {
    size_t count = (size_t)graph->node_count;
    Walk walk = {.graph = graph,
                 .visits = allocate(count, sizeof(Visit)),
                 .path = reallocate(NULL, count, sizeof(int)),
                 .open = reallocate(NULL, count, sizeof(int))};
    walk.component = component;
    for (int node = 0; node < graph->node_count; node++) {
        if (!walk.visits[node].order) {
            walk_from(&walk, node);
        }
    }
    free(walk.visits);
    free(walk.path);
    free(walk.open);
    return walk.settled;
}
