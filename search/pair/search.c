#include "search/pair/search.h"

#include "base/memory.h"
#include "search/pair/charting.h"
#include "search/pair/endless.h"
#include "search/pair/proposals.h"
#include "search/pair/random_runs.h"

#include <stdlib.h>

// Plain counterexamples come from the early explorations. Only asynchronous robots take the interleaved ones.
// clang-format off
static const ExplorationPlan EXPLORATIONS[] = {
    // interleaved, mid-move, cuts, aims, bends, seed step, cell, busy cell, rest cells, frames, turns
    {false, false, false,  0, 1,  5, 0.5,  0,    0, 32,   60000},
    {false, false, true,   6, 1, 15, 3,    0,    0,  8,   80000},
    {true,  false, false,  0, 1, 15, 1,    2,   12,  8,  100000},
    {true,  true,  false,  3, 1, 30, 5,   15,    3,  4,  150000},
    {false, false, false,  0, 3,  1, 0.05, 0,    0, 16,  150000},
    {false, false, true,  16, 2,  5, 0.5,  0,    0, 12,  500000},
    {false, false, true,  32, 3,  1, 0.05, 0,    0,  4,  500000},
    {true,  true,  true,   3, 1, 30, 5,   15,    3,  4, 1000000},
    {true,  true,  false,  6, 1, 10, 0.5,  2,   12,  6, 1000000},
    {true,  true,  true,   4, 1, 30, 1,    3,   12,  4, 1000000},
};
// clang-format on

// Some probes are round numbers, whose exact answers have few digits.
enum { CHANCE_NEAR_MISSES = 64 };
enum { WORK = 1700000, LEAST_ALLOWANCE = 50000 }; // at depth 1
enum { GLANCE_EXPLORATIONS = 4, SKIM_SHARE = 32, SKIM_FRAMES = 2, ENDLESS_SHARE = 16 };

bool search_covers(const Scenario *model) {
    return model->robot_count == 2 && model->deterministic && model->fault_count == 0 && model->visibility == 0 &&
           goal_is_to_gather(model->goal) && !model->keep_connected && !model->keep_apart && !model->judged &&
           model->adversary.k == 0 && model->mirroring != MIRRORED_RANDOM;
}

static bool moves_can_be_cut(const Scenario *model) {
    return !model->rigid && model->delta < FARTHEST_START * LEAST_SHARE;
}

static ExplorationPlan at_level(ExplorationPlan exploration, int level) {
    exploration.aims += exploration.aims * (level - 1) / 2;
    exploration.bends += level > 1;
    exploration.seed_step /= level;
    exploration.cell /= level;
    exploration.busy_cell /= sqrt(level);
    exploration.rest_cells += level - 1;
    exploration.frames += exploration.frames * (level - 1) / 2;
    exploration.turns *= 2 * level - 1;
    return exploration;
}

// A graph that needs less than its share of the budget leaves the rest to the next.
static void run_exploration(Search *search, const ExplorationPlan *exploration, double share_of_search) {
    Frames *frames = allocate((size_t)exploration->frames, sizeof(Frames));
    int count = frames_choose(search->model, search->chart, frames, exploration->frames);
    Coverage *coverage = &search->finding->coverage;
    int64_t until = coverage->turns + exploration->turns;
    for (int i = 0; i < count && !search_is_over(search); i++) {
        Graph graph;
        graph_explore(&graph, search, exploration, frames[i], (until - coverage->turns) / (count - i));
        proposals_try(&graph, exploration->turns / count / 2);
        endless_seek(&graph, exploration->turns / count / ENDLESS_SHARE);
        graph_free(&graph);
        coverage->frames = i >= coverage->frames ? i + 1 : coverage->frames;
        search->share_done += share_of_search / count;
    }
    free(frames);
}

static int plan_explorations(const Scenario *model, int depth, ExplorationPlan *explorations) {
    int count = 0;
    for (int level = 1; level == 1 || level <= depth; level++) {
        for (size_t i = 0; i < (depth < 1 ? GLANCE_EXPLORATIONS : COUNT_OF(EXPLORATIONS)); i++) {
            ExplorationPlan exploration = at_level(EXPLORATIONS[i], level);
            bool applies = exploration.interleaved ? timing_is_asynchronous(model->timing)
                                                   : !exploration.cuts || moves_can_be_cut(model);
            exploration.cuts = exploration.cuts && moves_can_be_cut(model);
            if (depth == DEPTH_SKIM) {
                exploration.turns /= SKIM_SHARE;
                exploration.frames = SKIM_FRAMES;
            }
            explorations[count] = exploration;
            count += applies;
        }
    }
    return count;
}

// No exploration gets more than an even share of the work that is left.
static void run_explorations(Search *search, int depth) {
    ExplorationPlan explorations[MAX_DEPTH * COUNT_OF(EXPLORATIONS)];
    int count = plan_explorations(search->model, depth, explorations);
    int64_t work = (int64_t)WORK * (depth > 1 ? depth * depth : 1);
    double turns = 0;
    for (int i = 0; i < count; i++) {
        turns += (double)explorations[i].turns;
    }
    for (int i = 0; i < count && !search_is_over(search); i++) {
        double share_of_search = (double)explorations[i].turns / turns;
        int64_t allowance = (int64_t)fmax(LEAST_ALLOWANCE, (double)(work - search->work) / (count - i));
        explorations[i].turns = allowance < explorations[i].turns ? allowance : explorations[i].turns;
        run_exploration(search, &explorations[i], share_of_search);
    }
}

bool search_run(const Scenario *model, int depth, Oracle oracle, Progress progress, Finding *finding, Error *error) {
    Asker asker = {model, oracle, progress, error, false};
    Chart chart;
    Search search = {.model = model, .chart = &chart, .asker = &asker, .finding = finding, .longest = MAX_CYCLE};
    search.simulation_model = simulation_model(model, search.simulation_robots);
    *finding = (Finding){0};
    if (chart_make(&chart, depth == DEPTH_SKIM ? 0 : depth == DEPTH_GLANCE ? 1 : depth, &asker)) {
        finding->coverage = (Coverage){.directions = chart.directions,
                                       .boundaries = chart.boundaries.count,
                                       .rays = chart.ray_count,
                                       .distances = chart.layer_count,
                                       .sampled_distances = 2 * chart.distance_steps,
                                       .distance_exponent = chart.distance_exponent,
                                       .cuts = moves_can_be_cut(model),
                                       .probes = chart.probes};
        finding->lost_digits = chart.near_misses > CHANCE_NEAR_MISSES;
        if (finding->lost_digits) { // such a chart is noisy and slow to explore, and most runs fail
            random_runs_play(&search);
        }
        run_explorations(&search, depth);
    }
    if (depth >= 1 && !asker.halted && !finding->grade) {
        random_runs_play(&search);
    }
    chart_free(&chart);
    return !asker.halted;
}
