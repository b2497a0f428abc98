#include "search/pair/endless.h"

#include "base/memory.h"
#include "search/pair/components.h"
#include "search/pair/script.h"
#include "search/pair/walk.h"
#include "search/plane.h"

#include <stdlib.h>

#define WANDERING_DEGREES 720.0

enum { MOST_WALKS = 48, UNLED_WALKS = 8, MOST_SWEEPS = 16, MOST_FALSE_LEADS = 8, LASTING_PASSES = 200 };

// Edges mostly lead to later nodes, so a few sweeps from the last edge back find nearly all.
static bool *nodes_leading_to(const Graph *graph, Filter filter, const int *anchors, int count) {
    bool *leads = allocate((size_t)graph->node_count, sizeof(bool));
    for (int i = 0; i < count; i++) {
        leads[anchors[i]] = true;
    }
    bool grew = count > 0;
    for (int sweep = 0; grew && sweep < MOST_SWEEPS; sweep++) {
        grew = false;
        for (int i = graph->edge_count - 1; i >= 0; i--) {
            const Edge *edge = &graph->edges[i];
            if (leads[edge->to] && !leads[edge->from] && filter_admits(filter, edge)) {
                leads[edge->from] = grew = true;
            }
        }
    }
    return leads;
}

static const Pose *start_before(const Graph *graph, int node) {
    while (!graph_is_start(graph, &graph->nodes[node].pose)) {
        node = graph->edges[graph->nodes[node].parent].from;
    }
    return &graph->nodes[node].pose;
}

static bool hand_over(const Walk *walk, const Lasso *start, Doubt doubt) {
    Turn *turns = allocate((size_t)walk->length, sizeof(Turn));
    for (int i = 0; i < walk->length; i++) {
        turns[i] = walk->places[i + 1].turn;
    }
    bool taken = script_doubts(walk->graph->search, start, turns, walk->length, doubt);
    free(turns);
    return taken;
}

// What lasts by the chart counts only if it also lasts with the algorithm's own answers.
static void walk_from(Walk *walk, const Pose *pose) {
    Search *search = walk->graph->search;
    Lasso start = {.frames = walk->graph->frames, .live = true};
    lasso_start_at(&start, pose);
    Pose first = lasso_start(&start, search->chart);
    if (!walk_lasts(walk, &first, false)) {
        return;
    }
    Doubt doubt = walk->places[walk->length].turning > WANDERING_DEGREES ? DOUBT_WANDERING : DOUBT_NEVER_MET;
    bool confirmed = walk_lasts(walk, &first, true) &&
                     hand_over(walk, &start, walk->places[walk->length].converged ? DOUBT_PRECISION : doubt);
    search->false_leads += !confirmed;
}

static bool is_needless(const Search *search) {
    return search->finding->grade || search->finding->doubt || search->false_leads >= MOST_FALSE_LEADS;
}

void endless_seek(Graph *graph, int64_t work) {
    Search *search = graph->search;
    if (is_needless(search) || graph->node_count == 0) {
        return;
    }
    for (int i = 0; i < graph->edge_count; i++) {
        graph->edges[i].banned = false;
    }
    Filter filter = {.cuts = graph->exploration->cuts, .miss = INFINITY};
    int *component = allocate((size_t)graph->node_count, sizeof(int));
    int *anchors = allocate((size_t)graph->node_count, sizeof(int));
    int count = components_find(graph, filter, component, anchors);
    bool *promising = nodes_leading_to(graph, filter, anchors, count);
    Walk walk;
    walk_init(&walk, graph, promising);
    int64_t until = search->work + work;
    for (int i = 0; i < (count ? MOST_WALKS : UNLED_WALKS) && search->work < until && !is_needless(search) &&
                    asker_report(search->asker, search->share_done);
         i++) {
        int node = count ? anchors[random_below(&walk.random, count)] : random_below(&walk.random, graph->node_count);
        walk_from(&walk, start_before(graph, node));
    }
    walk_free(&walk);
    free(promising);
    free(component);
    free(anchors);
}

typedef struct {
    Graph *graph;
    Pose pose;
    Turn turns[SHOWN_TURNS]; // the first ones
    int count;
} Follower;

static bool follow_edge(Follower *follower, const Edge *edge) {
    Graph *graph = follower->graph;
    Simulation simulation;
    search_begin_simulation(graph->search, &graph->frames, &follower->pose, true, &simulation);
    const Simulation before = simulation; // its world is not read
    bool played = simulation_look(&simulation, &edge->turn) && fmin(simulation.slack[0], simulation.slack[1]) >= 0 &&
                  simulation_advance(&simulation, &edge->turn);
    Arrival arrival = {simulation.pose, 1, 0};
    simulation_end(&simulation);
    played = played && (!edge->repeats || long_hold_extend(&before, &graph->keys, &edge->turn, &arrival));
    follower->pose = pose_resized(&arrival.pose);
    for (int i = 0; played && i <= arrival.repeats && follower->count < SHOWN_TURNS; i++) {
        follower->turns[follower->count++] = edge->turn;
    }
    graph->search->work += 4;
    return played;
}

static bool follow_edges(Follower *follower, const Edge *const *edges, int count) {
    bool played = true;
    for (int i = 0; played && i < count; i++) {
        played = follow_edge(follower, edges[i]);
    }
    return played;
}

void endless_follow(Graph *graph, const Route *route) {
    bool holds_long = false;
    for (int i = route->lead; i < route->count; i++) {
        holds_long = holds_long || route->edges[i]->repeats;
    }
    if (!holds_long || is_needless(graph->search)) {
        return;
    }
    Lasso start = {.frames = graph->frames, .live = true};
    lasso_start_at(&start, route->start);
    Follower follower = {.graph = graph, .pose = lasso_start(&start, graph->search->chart)};
    bool lasts = follow_edges(&follower, route->edges, route->lead);
    for (int pass = 0; lasts && pass < LASTING_PASSES; pass++) {
        double direction = vec_direction(follower.pose.gap);
        lasts = follow_edges(&follower, &route->edges[route->lead], route->count - route->lead);
        walk_skip(graph, angle_signed(2 * (vec_direction(follower.pose.gap) - direction)) / 2, &follower.pose);
    }
    if (lasts) {
        script_doubts(graph->search, &start, follower.turns, follower.count, DOUBT_NEVER_MET);
    }
}
