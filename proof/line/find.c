// Lists the states that can be reached, and ranks them by their strongly connected components.
#include "base/digraph.h"
#include "base/growth.h"
#include "proof/line/line.h"

#include <stdlib.h>

// With `tails` of them to a state, node n is the state n / tails in the tail n % tails.
typedef struct {
    Digraph edges;
    uint8_t *events; // of each edge
    int edge_count, tails;
} TailGraph;

static void add_edge(TailGraph *graph, int to, uint8_t events) {
    graph->edges.edge_to = make_room(graph->edges.edge_to, (size_t)graph->edge_count, sizeof(int));
    graph->events = make_room(graph->events, (size_t)graph->edge_count, sizeof(uint8_t));
    graph->edges.edge_to[graph->edge_count] = to;
    graph->events[graph->edge_count++] = events;
}

// Where the next node's edges begin, which is also where the last one's end.
static void mark_first_edge(TailGraph *graph) {
    Digraph *edges = &graph->edges;
    edges->first_edge = make_room(edges->first_edge, (size_t)edges->node_count, sizeof(int));
    edges->first_edge[edges->node_count] = graph->edge_count;
}

static void expand(const LineModel *model, LineInvariant *invariant, int index, TailGraph *graph) {
    const LineState state = invariant->items[index].state;
    LineStep steps[MAX_LINE_STEPS];
    int to[MAX_LINE_STEPS];
    NextTails next[MAX_LINE_STEPS];
    int count = line_steps(model, &state, steps);
    for (int i = 0; i < count; i++) {
        to[i] = line_invariant_add(invariant, &steps[i].to);
        next[i] =
            graph->tails > 1 ? line_next_tails(&state, &steps[i]) : (NextTails){{line_whole_tail_after(&steps[i])}};
    }
    int tail_count = line_tail_count(model, &state);
    for (int tail = 0; tail < graph->tails; tail++) {
        for (int i = 0; i < count && tail < tail_count; i++) {
            for (unsigned tails = next[i].after[tail]; tails; tails &= tails - 1) {
                add_edge(graph, to[i] * graph->tails + __builtin_ctz(tails), steps[i].events);
            }
        }
        graph->edges.node_count++;
        mark_first_edge(graph);
    }
}

static void explain_component(const LineModel *model, const LineInvariant *invariant, const TailGraph *graph,
                              const int *component, int node, Text *out) {
    bool *members = allocate((size_t)invariant->count, sizeof(bool));
    for (int other = 0; other < graph->edges.node_count; other++) {
        members[other / graph->tails] |= component[other] == component[node];
    }
    line_explain_stuck(model, invariant, members, node % graph->tails, out);
    free(members);
}

// An execution can stay in a component only if it holds every event that never ceases. The rank names one it lacks.
static bool rank(const LineModel *model, LineInvariant *invariant, const TailGraph *graph, Text *stuck) {
    const Digraph *edges = &graph->edges;
    int *component = reallocate(NULL, (size_t)edges->node_count, sizeof(int));
    uint8_t *held = allocate((size_t)digraph_components(edges, component), sizeof(uint8_t));
    for (int node = 0; node < edges->node_count && edges->edge_to && graph->events; node++) {
        for (int edge = edges->first_edge[node]; edge < edges->first_edge[node + 1]; edge++) {
            held[component[node]] |= component[edges->edge_to[edge]] == component[node] ? graph->events[edge] : 0;
        }
    }
    int node = 0;
    for (; node < edges->node_count; node++) {
        unsigned lacked = line_tail_events(node % graph->tails) & ~(unsigned)held[component[node]];
        if (!lacked) {
            explain_component(model, invariant, graph, component, node, stuck);
            break;
        }
        invariant->items[node / graph->tails].ranks[node % graph->tails] =
            LINE_EVENTS * component[node] + __builtin_ctz(lacked);
    }
    free(component);
    free(held);
    return node == edges->node_count;
}

static ProofStatus rank_tails(const LineModel *model, LineInvariant *invariant, int tails, Progress progress,
                              Text *stuck) {
    TailGraph graph = {.tails = tails};
    ProofStatus status = PROOF_HOLDS;
    mark_first_edge(&graph);
    for (int i = 0; i < invariant->count && status == PROOF_HOLDS; i++) {
        expand(model, invariant, i, &graph);
        if (invariant->count > MAX_LINE_STATES) {
            text_printf(stuck, "The rules lead to more than %d states.\n", MAX_LINE_STATES);
            status = PROOF_FAILS;
        } else if (i % STATES_PER_REPORT == 0 && !progress_report(progress, (double)i / MAX_LINE_STATES)) {
            status = PROOF_HALTED;
        }
    }
    if (status == PROOF_HOLDS && !rank(model, invariant, &graph, stuck)) {
        status = PROOF_FAILS;
    }
    free(graph.edges.first_edge);
    free(graph.edges.edge_to);
    free(graph.events);
    return status;
}

static void add_starts(const Claim *claim, LineInvariant *invariant) {
    for (int pair = 0; pair < claim->colors * claim->colors; pair++) {
        LineState start = line_start(pair / claim->colors, pair % claim->colors);
        if (claim_may_start_with(claim, start.light[0], start.light[1])) {
            line_invariant_add(invariant, &start);
        }
    }
}

// Most tables that fail do so in rounds of one robot or of both, which take few states to try.
static ProofStatus try_rounds(const Claim *claim, LineModel *model, Progress progress, Text *stuck) {
    static const Timing rounds[] = {TIMING_SEQUENTIAL, TIMING_FSYNC, TIMING_SSYNC};
    bool allows_all = timing_is_asynchronous(claim->timing);
    ProofStatus status = PROOF_HOLDS;
    for (size_t i = 0; i < COUNT_OF(rounds) && allows_all && status == PROOF_HOLDS; i++) {
        LineInvariant invariant = {0};
        add_starts(claim, &invariant);
        model->timing = rounds[i];
        status = rank_tails(model, &invariant, TAIL_WHOLE + 1, progress, stuck);
        line_invariant_free(&invariant);
    }
    model->timing = claim->timing;
    return status;
}

ProofStatus line_find(const Claim *claim, Progress progress, Text *evidence, Account *account) {
    LineModel model;
    LineInvariant invariant = {0};
    line_model_init(&model, claim);
    ProofStatus status = try_rounds(claim, &model, progress, &account->text);
    if (status == PROOF_HOLDS) {
        add_starts(claim, &invariant);
        status = rank_tails(&model, &invariant, TAIL_WHOLE + 1, progress, &account->text);
    }
    if (status == PROOF_HOLDS && !model.rigid) {
        status = rank_tails(&model, &invariant, LINE_TAILS, progress, &account->text);
    }
    if (status == PROOF_HOLDS) {
        line_invariant_write(&invariant, &model, evidence);
    }
    account->size = invariant.count;
    line_invariant_free(&invariant);
    return status;
}
