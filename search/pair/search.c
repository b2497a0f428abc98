// The search for a counterexample with two robots. It treats the algorithm as a black box, and plays the adversary.
// Robots are oblivious and the adversary chooses their scale, so only the shape of a configuration matters. An
// execution that returns to the same shape, after activating both robots, can be repeated forever. The search looks for
// such a loop in these stages:
// 1. Probe the algorithm, and tabulate its answers by direction (answer_map_build.c, with probe.c, rays.c and
//    distances.c).
// 2. Choose the robots' frames (frame_choices.c), and build a graph of the configurations that the adversary can reach
//    (graph.c, with choices.c, key_directions.c and long_hold.c).
// 3. Find fair cycles in the graph (find_cycles.c, with components.c). Nearby configurations share a node, so a cycle
//    is only a candidate.
// 4. Adjust a candidate until its loop closes, and shorten it (close_cycle.c, with solve.c, lasso.c and shorten.c).
// 5. Write it as a script (script.c), and have the model confirm it with the algorithm's real answers (../confirm.c).
// 6. If no loop closes, look for very long executions (long_executions.c, with guided_walk.c).
// 7. If there is still no counterexample, play ordinary random runs (random_runs.c).
//
// Stages 2 to 6 form an exploration, and are repeated with more freedom for the adversary and with finer cells. They
// describe executions with the types of configuration.h and simulation.h. Budgets count work and not time, so the
// result is the same on every machine. A refutation always rests on stage 5, whereas a search that finds nothing proves
// nothing. docs/explanation/searches.md describes the search for users.
#include "search/pair/search.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "search/diagnosis.h"
#include "search/pair/answer_map_build.h"
#include "search/pair/find_cycles.h"
#include "search/pair/frame_choices.h"
#include "search/pair/invariant_set.h"
#include "search/pair/long_executions.h"
#include "search/pair/random_runs.h"

#include <assert.h>
#include <stdlib.h>

// The order matters, because the early explorations find the simplest counterexamples. The interleaved ones apply only
// to asynchronous robots.
// clang-format off
static const ExplorationPlan EXPLORATIONS[] = {
    // interleaved, mid-move, cuts, aims, deviation steps, start step, cell width, moving cell width, pending cells,
    // frames, turns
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

// A few near misses do not show that answers are rounded: some probes are round numbers, whose exact answers have few
// digits.
enum { MAX_CHANCE_NEAR_MISSES = 64 };
enum { QUICK_EXPLORATIONS = 4, MINIMAL_TURNS_DIVISOR = 32, MINIMAL_FRAMES = 2, WALK_WORK_DIVISOR = 16 };

bool pair_search_supports(const Scenario *model) {
    return model->robot_count == 2 && model->deterministic && model->fault_count == 0 && model->visibility == 0 &&
           goal_is_to_gather(model->goal) && !model->keep_connected && !model->keep_apart && !model->judged &&
           model->adversary.k == 0 && model->mirroring != MIRRORED_RANDOM;
}

static bool moves_can_be_cut(const Scenario *model) {
    return !model->rigid && model->delta < FARTHEST_START * MIN_SHARE;
}

// Level 1 is the plan as it is listed. A search of depth N runs levels 1 to N.
static ExplorationPlan refined_plan(ExplorationPlan exploration, int level) {
    exploration.aims += exploration.aims * (level - 1) / 2;
    exploration.deviation_steps += level > 1;
    exploration.start_step /= level;
    exploration.cell_width /= level;
    exploration.moving_cell_width /= sqrt(level);
    exploration.pending_cells += level - 1;
    exploration.frames += exploration.frames * (level - 1) / 2;
    exploration.turns *= 2 * level - 1;
    return exploration;
}

// Builds and searches one graph for each choice of frames. A graph that needs less than its share of the turns leaves
// the rest to the later ones.
static void run_exploration(PairSearch *search, const ExplorationPlan *exploration, double share_of_search) {
    PairFrames *frames = allocate((size_t)exploration->frames, sizeof(PairFrames));
    int count = frames_choose(search->model, search->map, frames, exploration->frames);
    assert(count >= 1 && count <= exploration->frames);
    PairCoverage *coverage = &search->finding->coverage.pair;
    int64_t until = coverage->turns + exploration->turns;
    for (int i = 0; i < count && !search_is_over(search); i++) {
        ConfigGraph graph;
        graph_explore(&graph, search, exploration, frames[i], (until - coverage->turns) / (count - i));
        find_cycles(&graph, exploration->turns / count / 2);
        long_executions_search(&graph, exploration->turns / count / WALK_WORK_DIVISOR);
        graph_free(&graph);
        coverage->frames = i >= coverage->frames ? i + 1 : coverage->frames;
        search->share_done += share_of_search / count;
    }
    free(frames);
}

static int plan_explorations(const Scenario *model, int depth, ExplorationPlan *explorations) {
    int count = 0;
    for (int level = 1; level == 1 || level <= depth; level++) {
        for (size_t i = 0; i < (depth < 1 ? QUICK_EXPLORATIONS : COUNT_OF(EXPLORATIONS)); i++) {
            ExplorationPlan exploration = refined_plan(EXPLORATIONS[i], level);
            bool applies = exploration.interleaved ? timing_is_asynchronous(model->timing)
                                                   : !exploration.cuts || moves_can_be_cut(model);
            exploration.cuts = exploration.cuts && moves_can_be_cut(model);
            if (depth == DEPTH_MINIMAL) {
                exploration.turns /= MINIMAL_TURNS_DIVISOR;
                exploration.frames = MINIMAL_FRAMES;
            }
            explorations[count] = exploration;
            count += applies;
        }
    }
    return count;
}

// No exploration gets more than an even share of the work that is left.
static void run_explorations(PairSearch *search, int depth) {
    ExplorationPlan explorations[MAX_DEPTH * COUNT_OF(EXPLORATIONS)];
    int count = plan_explorations(search->model, depth, explorations);
    int64_t work = (int64_t)WORK_BUDGET * (depth > 1 ? depth * depth : 1);
    double turns = 0;
    for (int i = 0; i < count; i++) {
        turns += (double)explorations[i].turns;
    }
    for (int i = 0; i < count && !search_is_over(search); i++) {
        double share_of_search = (double)explorations[i].turns / turns;
        int64_t allowance = (int64_t)fmax(MIN_ALLOWANCE, (double)(work - search->work) / (count - i));
        explorations[i].turns = allowance < explorations[i].turns ? allowance : explorations[i].turns;
        run_exploration(search, &explorations[i], share_of_search);
    }
}

static bool search_once(const SearchRequest *request, bool samples_distances, Finding *finding, Error *error) {
    const Scenario *model = request->model;
    int depth = request->depth;
    assert(pair_search_supports(model) && model->colors <= MAX_SEARCH_COLORS);
    assert(depth >= DEPTH_MINIMAL && depth <= MAX_DEPTH);
    Asker asker = {.model = model, .oracle = request->oracle, .progress = request->progress, .error = error};
    AnswerMap map;
    PairSearch search = {
        .model = model, .map = &map, .asker = &asker, .finding = finding, .max_cycle_turns = MAX_CYCLE_TURNS};
    search.simulation_model = simulation_model(model, search.simulation_robots);
    if (answer_map_build(&map,
                         depth == DEPTH_MINIMAL ? 0
                         : depth == DEPTH_QUICK ? 1
                                                : depth,
                         samples_distances, &asker)) {
        finding->coverage.pair = (PairCoverage){.directions = map.directions,
                                                .boundaries = map.boundaries.count,
                                                .rays = map.ray_count,
                                                .distances = map.layer_count,
                                                .sampled_distances = 2 * map.distance_steps,
                                                .distance_exponent = map.distance_exponent,
                                                .cuts = moves_can_be_cut(model),
                                                .probes = map.probes};
        finding->lost_digits = map.near_misses > MAX_CHANCE_NEAR_MISSES;
        if (finding->lost_digits) { // such a map is noisy and slow to explore, and most random runs fail
            random_runs_play(&search);
        }
        run_explorations(&search, depth);
    }
    if (depth >= 1 && !asker.halted && !finding->found) {
        invariant_set_search(&search);
    }
    if (depth >= 1 && !asker.halted && !search.best) {
        random_runs_play(&search);
    }
    assert((finding->found == FOUND_FAILURE) == (search.best != LOOP_OPEN));
    answer_map_free(&map);
    return !asker.halted;
}

// A failure that depends on the unit may hide one of the algorithm itself. So the search is then repeated, with the
// answers at an ordinary distance only.
static bool run_task(const SearchRequest *request, int number, Finding *finding, Error *error) {
    (void)number;
    bool answered = search_once(request, request->depth != DEPTH_MINIMAL, finding, error);
    if (!answered || finding->found != FOUND_FAILURE || finding->coverage.pair.distances == 1) {
        return answered;
    }
    Finding ordinary = {0};
    answered =
        diagnose(&finding->script, request->oracle, ALL_DEPENDENCIES, &finding->confirmation, &(int64_t){0}, error) &&
        (!(finding->confirmation.depends_on & DEPENDS_ON_UNIT) || search_once(request, false, &ordinary, error)) &&
        (ordinary.found != FOUND_FAILURE ||
         diagnose(&ordinary.script, request->oracle, ALL_DEPENDENCIES, &ordinary.confirmation, &(int64_t){0}, error));
    if (answered && ordinary.found == FOUND_FAILURE && !ordinary.confirmation.depends_on) {
        finding_set(finding, FOUND_FAILURE, &ordinary.script, &ordinary.confirmation);
    } else {
        finding_free(&ordinary);
    }
    return answered;
}

static void write_coverage(const SearchRequest *request, const Finding *finding, Text *out) {
    pair_coverage_write(request->model, &finding->coverage.pair, request->depth, out);
}

static void describe_coverage(const SearchRequest *request, const Finding *finding, Text *out) {
    pair_coverage_describe(request->model, &finding->coverage.pair, out);
}

const SearchMethod PAIR_SEARCH = {
    .run_task = run_task,
    .write_coverage = write_coverage,
    .describe_coverage = describe_coverage,
    .caveat = "This is no proof: a narrower sector or band of distances, or a rarer schedule, may have been missed.\n",
    .repeated_questions = QUESTIONS_PER_PAIR_SEARCH,
    .tells_directions = true};
