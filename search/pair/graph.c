#include "search/pair/graph.h"

#include "base/memory.h"
#include "scheduler/model/random.h"
#include "search/pair/choices.h"
#include "search/plane.h"

#include <stdlib.h>
#include <string.h>

// These two bound the memory of a search, at about 350 MB.
enum { MAX_NODES = 1 << 19, MAX_EDGES = 3 << 20 };
enum { FIRST_SLOTS = 1024, MAX_OCTAVES = 12, NODES_PER_REPORT = 256 };

static uint64_t mix_in(uint64_t hash, uint64_t value) {
    return random_mix(hash + value) + 1;
}

// A stand-in for the logarithm that is the same on every machine, in cells.
static uint64_t size_cell(double size, int cells_per_octave) {
    int exponent;
    double mantissa = frexp(size, &exponent);
    return (uint64_t)((clamp(exponent + 2 * mantissa - 2, -MAX_OCTAVES, MAX_OCTAVES) + MAX_OCTAVES) * cells_per_octave +
                      0.5);
}

static uint64_t side_of(double value) {
    return fabs(value) < 1e-11 ? 0 : value > 0 ? 1 : 2;
}

// Of a pending move, as a multiple of the gap to the other robot. A move that ends on that robot, or runs along
// the line to it, never shares a cell with one that nearly does.
static uint64_t rest_cell(Vec2 ratio, int cells) {
    int per_octave = (cells + 2) / 3;
    double size = vec_length(ratio);
    Vec2 left = {1 - ratio.x, -ratio.y};
    uint64_t hash = (uint64_t)(vec_direction(ratio) / 90 * cells + 0.5) % (4 * (uint64_t)cells);
    hash = mix_in(hash, size_cell(size, per_octave));
    hash = mix_in(hash, side_of(ratio.y / size) * 3 + side_of(left.x));
    return vec_reach(left) < 0.25 && vec_reach(left) > 1e-11 ? mix_in(hash, size_cell(vec_length(left), 1)) : hash;
}

static uint64_t cell_of(const Graph *graph, const Pose *pose) {
    uint64_t hash = pose_state_hash(pose);
    int mover = !vec_is_zero(pose->rest[1]);
    Vec2 rest = pose->rest[mover];
    if (vec_is_zero(pose->gap)) {
        return vec_is_zero(rest) ? hash
                                 : mix_in(~hash, (uint64_t)(vec_direction(rest) / graph->exploration->busy_cell + 0.5));
    }
    double width = vec_is_zero(rest) ? graph->exploration->cell : graph->exploration->busy_cell;
    hash = mix_in(hash, key_directions_cell(&graph->keys, vec_direction(pose->gap), width));
    return vec_is_zero(rest) ? hash
                             : mix_in(hash, rest_cell(vec_ratio(rest, vec_scale(pose->gap, mover ? -1 : 1)),
                                                      graph->exploration->rest_cells));
}

static int *slot_of(const Graph *graph, uint64_t cell) {
    size_t slot = cell & (graph->slot_count - 1);
    while (graph->slots[slot] && graph->nodes[graph->slots[slot] - 1].cell != cell) {
        slot = (slot + 1) & (graph->slot_count - 1);
    }
    return &graph->slots[slot];
}

int graph_find(const Graph *graph, const Pose *pose) {
    Pose aligned = pose_aligned(pose, &graph->frames);
    return *slot_of(graph, cell_of(graph, &aligned)) - 1;
}

static void grow_nodes(Graph *graph) {
    graph->slot_count = graph->slot_count ? 2 * graph->slot_count : FIRST_SLOTS;
    graph->nodes = reallocate(graph->nodes, graph->slot_count / 2, sizeof(Node));
    free(graph->slots);
    graph->slots = allocate(graph->slot_count, sizeof(int));
    for (int i = 0; i < graph->node_count; i++) {
        *slot_of(graph, graph->nodes[i].cell) = i + 1;
    }
}

// The node of the pose's cell, which is made if there is room; else -1.
static int node_of(Graph *graph, const Pose *pose, int parent) {
    uint64_t cell = cell_of(graph, pose);
    int found = *slot_of(graph, cell);
    if (found || graph->node_count == MAX_NODES) {
        return found - 1;
    }
    if ((size_t)graph->node_count == graph->slot_count / 2) {
        grow_nodes(graph);
    }
    graph->nodes[graph->node_count] =
        (Node){.pose = pose_resized(pose), .cell = cell, .parent = parent, .latest_edge = NO_EDGE};
    *slot_of(graph, cell) = ++graph->node_count;
    return graph->node_count - 1;
}

bool graph_has_gathered(const Graph *graph, const Pose *pose) {
    bool ended = pose->of[0].ended && pose->of[1].ended;
    return pose_size(pose) == 0 && (graph->search->chart->rests_together || ended);
}

bool graph_is_start(const Graph *graph, const Pose *pose) {
    return pose_is_idle(pose) && pair_may_start_with(graph->search->model, pose->of[0].light, pose->of[1].light);
}

static bool is_no_better(const Edge *edge, const Edge *known) {
    return known->from == edge->from && (known->heard & edge->heard) == edge->heard && known->cut <= edge->cut &&
           known->token <= edge->token && known->miss <= edge->miss + 1e-12F &&
           (!edge->cut || known->gain >= edge->gain);
}

static void add_edge(Graph *graph, int from, const Turn *turn, const Arrival *arrival) {
    Pose reached = pose_aligned(&arrival->pose, &graph->frames);
    Edge edge = {.turn = *turn,
                 .gain = arrival->gain,
                 .from = from,
                 .to = node_of(graph, &reached, graph->edge_count),
                 .repeats = arrival->repeats};
    if (edge.to < 0) {
        return;
    }
    Node *to = &graph->nodes[edge.to];
    edge.heard = turn_heard(turn, &reached);
    edge.miss = (float)pose_distance(&reached, &to->pose);
    for (int i = 0; i < 2; i++) {
        edge.cut = edge.cut || part_is_cut(&turn->of[i]);
        edge.token = edge.token || part_is_token(&turn->of[i]);
    }
    if (to->latest_edge != NO_EDGE && is_no_better(&edge, &graph->edges[to->latest_edge])) {
        return;
    }
    if ((size_t)graph->edge_count == graph->edge_capacity) {
        graph->edge_capacity += graph->edge_capacity / 2 + FIRST_SLOTS;
        graph->edges = reallocate(graph->edges, graph->edge_capacity, sizeof(Edge));
    }
    to->latest_edge = graph->edge_count;
    graph->edges[graph->edge_count++] = edge;
}

static void follow_looks(Graph *graph, int node, const Simulation *before, Turn looks) {
    Simulation seen;
    Turn turns[MAX_ADVANCES];
    simulation_copy(&seen, before);
    int count = simulation_look(&seen, &looks) ? choose_advances(graph, &seen.pose, &looks, node, turns) : 0;
    for (int i = 0; i < count; i++) {
        Simulation after;
        simulation_copy(&after, &seen);
        if (simulation_advance(&after, &turns[i]) && !graph_has_gathered(graph, &after.pose)) {
            Arrival arrival = {after.pose, after.size / before->size, 0};
            add_edge(graph, node, &turns[i], &arrival);
            if (exploration_has_long_holds(graph->exploration) &&
                long_hold_extend(before, &graph->keys, &turns[i], &arrival)) {
                add_edge(graph, node, &turns[i], &arrival);
            }
        }
        simulation_end(&after);
    }
    graph->search->work += count + 2;
    simulation_end(&seen);
}

static void expand(Graph *graph, int node) {
    static const Part absent = {.piece = NO_LOOK};
    Pose pose = graph->nodes[node].pose;
    if (pose.of[0].ended && pose.of[1].ended) { // apart for good: a cycle of one turn in which nothing happens
        add_edge(graph, node, &(Turn){{absent, absent}}, &(Arrival){pose, 1, 0});
        return;
    }
    Simulation simulation;
    Turn looks[MAX_OPENINGS];
    int count = choose_looks(graph, &pose, looks);
    search_begin_simulation(graph->search, &graph->frames, &pose, false, &simulation);
    for (int i = 0; i < count; i++) {
        follow_looks(graph, node, &simulation, looks[i]);
    }
    simulation_end(&simulation);
}

static void add_starts(Graph *graph) {
    int colors = graph->search->chart->colors;
    const Angles *seeds = &graph->keys.seeds;
    for (int i = 0; i <= seeds->count; i++) {
        Vec2 gap = i < seeds->count ? chart_gap_towards(graph->search->chart, seeds->items[i]) : (Vec2){0, 0};
        for (int pair = 0; pair < colors * colors; pair++) {
            Pose pose = pose_at_rest(gap, pair / colors, pair % colors);
            if (graph_is_start(graph, &pose) && !graph_has_gathered(graph, &pose)) {
                node_of(graph, &pose, NO_EDGE);
            }
        }
    }
}

void graph_explore(Graph *graph, Search *search, const ExplorationPlan *exploration, Frames frames, int64_t turns) {
    *graph = (Graph){.search = search, .exploration = exploration, .frames = frames};
    key_directions_make(&graph->keys, search->chart, &frames, exploration->seed_step);
    grow_nodes(graph);
    add_starts(graph);
    int64_t began = search->work;
    int node = 0;
    for (; node < graph->node_count && search->work - began < turns && graph->edge_count < MAX_EDGES; node++) {
        if (node % NODES_PER_REPORT == 0 && !asker_report(search->asker, search->share_done)) {
            break;
        }
        int first = graph->edge_count;
        expand(graph, node);
        graph->nodes[node].first_edge = first;
        graph->nodes[node].edge_count = graph->edge_count - first;
    }
    search->finding->coverage.poses += node;
    search->finding->coverage.turns += search->work - began;
}

void graph_free(Graph *graph) {
    key_directions_free(&graph->keys);
    free(graph->nodes);
    free(graph->edges);
    free(graph->slots);
}
