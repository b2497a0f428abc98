#include "search/pair/proposals.h"

#include "base/memory.h"
#include "scheduler/model/random.h"
#include "search/pair/components.h"
#include "search/pair/endless.h"
#include "search/pair/settle.h"
#include "search/plane.h"

#include <stdlib.h>

#define EXACT_MISS 1e-11F

enum { MAX_LABELS = 1 << 19, EDGES_PER_WORK = 64, WORD_SLOTS = 1 << 14, TRIES_PER_WORD = 3 };

// A walk from the anchor.
typedef struct {
    int node, edge, previous, length;
    uint8_t heard;
    double gain;
} Label;

typedef struct {
    Graph *graph;
    Filter filter;
    int *component, *anchors;
    double *best; // the gain of the best label, for each node and set of robots heard; 0 for none
    Label *labels;
    uint8_t *tries; // by the hash of a cycle's word
    int cycle[MAX_CYCLE];
    int length;
} Cycles;

static double *best_of(const Cycles *cycles, const Label *label) {
    return &cycles->best[(size_t)label->node * (BOTH_ROBOTS + 1) + label->heard];
}

static void keep_cycle(Cycles *cycles, Label last) {
    cycles->length = last.length;
    for (; last.length; last = cycles->labels[last.previous]) {
        cycles->cycle[last.length - 1] = last.edge;
    }
}

// Follows the edges from one label, and gives the new number of labels.
static int extend(Cycles *cycles, int index, int count) {
    const Graph *graph = cycles->graph;
    Label label = cycles->labels[index];
    const Node *node = &graph->nodes[label.node];
    int anchor = cycles->labels[0].node;
    for (int i = node->first_edge; i < node->first_edge + node->edge_count && !cycles->length; i++) {
        const Edge *edge = &graph->edges[i];
        if (!filter_admits(cycles->filter, edge) || cycles->component[edge->to] != cycles->component[anchor]) {
            continue;
        }
        double gain = cycles->filter.cuts ? label.gain * edge_tilted_gain(edge) : 1;
        Label next = {edge->to, i, index, label.length + 1, label.heard | edge->heard, gain};
        if (next.node == anchor && next.heard == BOTH_ROBOTS && gain * GAIN_ROUNDING >= 1) {
            keep_cycle(cycles, next);
        } else if (gain > *best_of(cycles, &next) * 1.001 && count < MAX_LABELS) {
            *best_of(cycles, &next) = gain;
            cycles->labels[count++] = next;
        }
    }
    return count;
}

// A shortest cycle through the anchor in which both robots are heard and, with cuts, the pose does not shrink.
static bool find_cycle(Cycles *cycles, int anchor) {
    int count = 1;
    int64_t edges = 0;
    cycles->labels[0] = (Label){.node = anchor, .gain = 1};
    cycles->length = 0;
    for (int i = 0; i < count && !cycles->length && cycles->labels[i].length < cycles->graph->search->longest; i++) {
        edges += cycles->graph->nodes[cycles->labels[i].node].edge_count;
        count = extend(cycles, i, count);
    }
    for (int i = 0; i < count; i++) {
        *best_of(cycles, &cycles->labels[i]) = 0;
    }
    cycles->graph->search->work += edges / EDGES_PER_WORK + 1;
    return cycles->length > 0;
}

static Edge *cycle_edge(const Cycles *cycles, int index) {
    return &cycles->graph->edges[cycles->cycle[index % cycles->length]];
}

// Cycles that differ only in their numbers have one word, and mostly close or fail together.
static bool word_is_fresh(Cycles *cycles) {
    uint64_t hash = 0;
    uint64_t previous = 0;
    for (int i = 0; i <= cycles->length; i++) {
        uint64_t letter = 0;
        for (int robot = 0; robot < 2; robot++) {
            const Part *part = &cycle_edge(cycles, i)->turn.of[robot];
            letter = random_mix(letter + (uint64_t)(part->piece + 1)) + part->advance * 4U + (part->share < 1) +
                     (part->share > 0);
        }
        letter += cycle_edge(cycles, i)->repeats > 0;
        hash += i ? random_mix(previous * 3 + letter) : 0; // the same wherever the cycle begins
        previous = letter;
    }
    uint8_t *tries = &cycles->tries[hash % WORD_SLOTS];
    return *tries < TRIES_PER_WORD && ++*tries;
}

// Where to enter the cycle: at a pose that can start an execution, or else at the one found first.
static int entry_of(const Cycles *cycles) {
    int entry = 0;
    for (int i = 0; i < cycles->length; i++) {
        int node = cycle_edge(cycles, i)->from;
        const Pose *pose = &cycles->graph->nodes[node].pose;
        if (graph_is_start(cycles->graph, pose) && !vec_is_zero(pose->gap)) {
            return i;
        }
        entry = node < cycle_edge(cycles, entry)->from ? i : entry;
    }
    return entry;
}

static bool make_route(const Cycles *cycles, Route *route) {
    const Graph *graph = cycles->graph;
    int entry = entry_of(cycles);
    const Edge *lead[MAX_TURNS - MAX_CYCLE];
    route->lead = 0;
    const Node *node = &graph->nodes[cycle_edge(cycles, entry)->from];
    for (; !graph_is_start(graph, &node->pose); node = &graph->nodes[graph->edges[node->parent].from]) {
        if (route->lead == COUNT_OF(lead)) {
            return false;
        }
        lead[route->lead++] = &graph->edges[node->parent];
    }
    route->start = &node->pose;
    route->count = route->lead + cycles->length;
    for (int i = 0; i < route->count; i++) {
        route->edges[i] = i < route->lead ? lead[route->lead - 1 - i] : cycle_edge(cycles, entry + i - route->lead);
    }
    return true;
}

// False where long holds make too many turns of it.
static bool make_lasso(const Graph *graph, const Route *route, Lasso *lasso) {
    lasso->frames = graph->frames;
    lasso_start_at(lasso, route->start);
    lasso->lead = lasso->count = 0;
    for (int i = 0; i < route->count; i++) {
        if (lasso->count + route->edges[i]->repeats >= MAX_TURNS) {
            return false;
        }
        lasso->lead = i <= route->lead ? lasso->count : lasso->lead;
        for (int played = 0; played <= route->edges[i]->repeats; played++) {
            lasso->turns[lasso->count++] = route->edges[i]->turn;
        }
    }
    return true;
}

static Grade try_cycle(const Cycles *cycles) {
    Route route;
    Lasso lasso;
    if (!make_route(cycles, &route)) {
        return GRADE_NONE;
    }
    Grade grade = make_lasso(cycles->graph, &route, &lasso) ? settle(cycles->graph->search, &lasso) : GRADE_NONE;
    endless_follow(cycles->graph, &route);
    return grade;
}

static void ban_weakest(Cycles *cycles) {
    Random random = {cycles->graph->search->shuffle++};
    Edge *weakest = cycle_edge(cycles, random_below(&random, cycles->length));
    for (int i = 0; i < cycles->length; i++) {
        Edge *edge = cycle_edge(cycles, i);
        weakest = edge->miss > weakest->miss + EXACT_MISS ? edge : weakest;
    }
    weakest->banned = true;
}

static bool try_anchor(Cycles *cycles, int anchor) {
    if (!find_cycle(cycles, anchor)) {
        return false;
    }
    if (!word_is_fresh(cycles) || try_cycle(cycles) != GRADE_EXACT) {
        ban_weakest(cycles);
    }
    return true;
}

// Tries the anchors in a random order, and tells whether any was on a cycle.
static bool sweep(Cycles *cycles, int64_t until) {
    Search *search = cycles->graph->search;
    int count = components_find(cycles->graph, cycles->filter, cycles->component, cycles->anchors);
    Random random = {random_mix(search->shuffle++)};
    bool proposed = false;
    for (; count && search->work < until && !search_is_over(search) && asker_report(search->asker, search->share_done);
         count--) {
        int *anchor = &cycles->anchors[random_below(&random, count)];
        cycles->filter.tokens = cycles->filter.tokens && search->finding->grade == GRADE_NONE;
        proposed = try_anchor(cycles, *anchor) || proposed;
        *anchor = cycles->anchors[count - 1];
    }
    return proposed;
}

void proposals_try(Graph *graph, int64_t work) {
    // Those that close most surely come first.
    static const Filter filters[] = {{false, false, EXACT_MISS}, {true, false, EXACT_MISS}, {false, false, INFINITY},
                                     {true, false, 0.01F},       {true, false, INFINITY},   {true, true, INFINITY}};
    Search *search = graph->search;
    size_t nodes = (size_t)graph->node_count;
    Cycles cycles = {.graph = graph,
                     .component = allocate(nodes, sizeof(int)),
                     .anchors = allocate(nodes, sizeof(int)),
                     .best = allocate(nodes, (BOTH_ROBOTS + 1) * sizeof(double)),
                     .labels = reallocate(NULL, MAX_LABELS, sizeof(Label)),
                     .tries = allocate(WORD_SLOTS, sizeof(uint8_t))};
    int64_t end = search->work + work;
    for (size_t i = 0; i < COUNT_OF(filters) && !search_is_over(search); i++) {
        int64_t until = search->work +
                        (end - search->work) / (graph->exploration->cuts ? (int64_t)(COUNT_OF(filters) - i) : 1 + !i);
        cycles.filter = filters[i];
        bool goes_on = graph->exploration->cuts || !filters[i].cuts;
        while (goes_on) {
            goes_on = sweep(&cycles, until) && search->work < until && !search_is_over(search);
        }
    }
    free(cycles.component);
    free(cycles.anchors);
    free(cycles.best);
    free(cycles.labels);
    free(cycles.tries);
}
