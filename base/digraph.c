// Tarjan's algorithm. A depth-first search numbers the nodes in the order of their visits, and keeps for each node the
// lowest number that it can reach among nodes that have no component yet. If that is the node's own number when the
// search leaves it, the node is the root of a component, which consists of it and the nodes above it on the stack. A
// component is complete only after all that it leads to, which gives the order of their numbers. The search keeps its
// path in an array, so a long path cannot overflow the call stack.
#include "base/digraph.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

enum { NO_COMPONENT = -1 };

typedef struct {
    int order; // from 1; 0 until the node is visited
    int low;   // the lowest order that it is known to reach
    int next_edge;
} NodeVisit;

typedef struct {
    const Digraph *graph;
    int *component;
    NodeVisit *visits;
    int *path, *stack;
    int path_count, stack_count, visited, component_count;
} ComponentSearch;

static void enter(ComponentSearch *search, int node) {
    search->visited++;
    search->visits[node] = (NodeVisit){search->visited, search->visited, search->graph->first_edge[node]};
    search->path[search->path_count++] = node;
    search->stack[search->stack_count++] = node;
    search->component[node] = NO_COMPONENT;
}

static void update_low(NodeVisit *visit, int low) {
    visit->low = low < visit->low ? low : visit->low;
}

static void leave(ComponentSearch *search, int node) {
    if (--search->path_count) {
        update_low(&search->visits[search->path[search->path_count - 1]], search->visits[node].low);
    }
    if (search->visits[node].low == search->visits[node].order) {
        while (search->component[node] == NO_COMPONENT) {
            search->component[search->stack[--search->stack_count]] = search->component_count;
        }
        search->component_count++;
    }
}

static void search_from(ComponentSearch *search, int root) {
    enter(search, root);
    while (search->path_count) {
        int node = search->path[search->path_count - 1];
        NodeVisit *visit = &search->visits[node];
        if (visit->next_edge == search->graph->first_edge[node + 1]) {
            leave(search, node);
            continue;
        }
        int to = search->graph->edge_to[visit->next_edge++];
        assert(to >= 0 && to < search->graph->node_count);
        if (!search->visits[to].order) {
            enter(search, to);
        } else if (search->component[to] == NO_COMPONENT) {
            update_low(visit, search->visits[to].order);
        }
    }
}

int digraph_components(const Digraph *graph, int *component) {
    size_t count = (size_t)graph->node_count;
    ComponentSearch search = {.graph = graph,
                              .visits = allocate(count, sizeof(NodeVisit)),
                              .path = reallocate(NULL, count, sizeof(int)),
                              .stack = reallocate(NULL, count, sizeof(int))};
    search.component = component;
    for (int node = 0; node < graph->node_count; node++) {
        if (!search.visits[node].order) {
            search_from(&search, node);
        }
    }
    assert(search.stack_count == 0);
    free(search.visits);
    free(search.path);
    free(search.stack);
    return search.component_count;
}
