#include "search/pair/components.h"

#include "base/digraph.h"
#include "base/memory.h"

#include <stdlib.h>

enum { GROWTH_ROUNDS = 24, EDGES_PER_WORK = 64 };

static void number_components(const Graph *graph, Filter filter, int *component) {
    Digraph admitted = {graph->node_count, allocate((size_t)graph->node_count + 1, sizeof(int)),
                        reallocate(NULL, (size_t)graph->edge_count, sizeof(int))};
    int count = 0;
    for (int index = 0; index < graph->node_count; index++) {
        const Node *node = &graph->nodes[index];
        for (int i = node->first_edge; i < node->first_edge + node->edge_count; i++) {
            admitted.edge_to[count] = graph->edges[i].to;
            count += filter_admits(filter, &graph->edges[i]);
        }
        admitted.first_edge[index + 1] = count;
    }
    digraph_components(&admitted, component);
    free(admitted.first_edge);
    free(admitted.edge_to);
}

typedef struct {
    int from, to;
    double gain;
} GainEdge;

// Bellman and Ford's rounds: a node whose best gain still rises in the last of them is fed by a growing cycle.
static void mark_growing(const Graph *graph, const GainEdge *inner, int count, bool *growing) {
    double *best = allocate((size_t)graph->node_count, sizeof(double));
    for (int i = 0; i < graph->node_count; i++) {
        best[i] = 1;
    }
    bool rose = true;
    for (int round = 1; rose && round <= GROWTH_ROUNDS; round++) {
        rose = false;
        for (const GainEdge *edge = inner; edge < inner + count; edge++) {
            double gain = fmin(best[edge->from] * edge->gain, 0x1p1000);
            if (gain > best[edge->to] * GAIN_ROUNDING || gain == 0x1p1000) {
                best[edge->to] = gain;
                growing[edge->to] = round > GROWTH_ROUNDS - 2;
                rose = true;
            }
        }
        graph->search->work += count / (4 * EDGES_PER_WORK);
    }
    free(best);
}

int components_find(const Graph *graph, Filter filter, int *component, int *anchors) {
    number_components(graph, filter, component);
    uint8_t *heard = allocate((size_t)graph->node_count, sizeof(uint8_t));
    bool *growing = allocate((size_t)graph->node_count, sizeof(bool));
    GainEdge *inner = reallocate(NULL, (size_t)graph->edge_count + 1, sizeof(GainEdge));
    int inner_count = 0;
    for (const Edge *edge = graph->edges; edge && edge < graph->edges + graph->edge_count; edge++) {
        if (component[edge->from] == component[edge->to] && filter_admits(filter, edge)) {
            heard[component[edge->from]] |= edge->heard;
            inner[inner_count] = (GainEdge){edge->from, edge->to, edge_tilted_gain(edge)};
            inner_count += filter.cuts;
        }
    }
    mark_growing(graph, inner, inner_count, growing);
    int count = 0;
    for (int node = 0; node < graph->node_count; node++) {
        if (heard[component[node]] == BOTH_ROBOTS && (growing[node] || !filter.cuts)) {
            anchors[count++] = node;
        }
    }
    graph->search->work += graph->edge_count / (EDGES_PER_WORK / 2) + 1;
    free(heard);
    free(growing);
    free(inner);
    return count;
}
