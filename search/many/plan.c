// The search for a counterexample with many robots. Start reading here.
//
// The algorithm is a black box, and there are far too many executions to enumerate. So the search draws executions at
// random, with a strong bias toward the ties and symmetries at which algorithms go wrong. It can refute an algorithm,
// but it proves nothing when it finds no failure.
//
// Stage      What it does                                     Files
// Describe   Says what the adversary may choose               space.c, trial.h
// Draw       Makes a trial: a plan for one execution          random_start.c, random_shapes.c, tied_shapes.c,
//                                                             random_turns.c
// Play       Runs trials on the model, and detects loops      playout.c, turn_steps.c, crossing.c
// Sample     Plays independent random trials to their end     sampling.c
// Climb      Mutates the trials that come nearest to failing  hill_climb.c, mutation.c, scorer.c
// Look ahead Chooses the turns that keep towers from forming  lookahead.c
// Classify   Counts the executions, and keeps the worst       task.c
// Confirm    Has the model replay a failure                   proposal.c, ../confirm.c, ../diagnosis.c
// Shrink     Simplifies the counterexample                    shrink.c, shrink_remove.c, shrink_round.c
//
// This file divides the search into numbered tasks. Each task samples, climbs or looks ahead, until it has used its
// budget of looks. The tasks cycle through a short list of specifications that suit the model, each with a random
// stream of its own. The caller runs them, on any number of threads, and then shrinks the counterexample.
#include "search/many/plan.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "search/many/hill_climb.h"
#include "search/many/lookahead.h"
#include "search/many/sampling.h"
#include "search/many/shrink.h"

#include <assert.h>
#include <stdlib.h>

enum { QUICK_TASK_COUNT = 2, MAX_TASK_SPECS = 17 };

typedef struct {
    Objective objective; // OBJECTIVE_NONE for a task that samples
    StartStyle style;    // only for a task that samples
    bool holds_long;     // only for a task that samples: some robots hold their moves over many cycles of the others
    bool looks_ahead;    // it neither samples nor climbs
    int weight;          // its budget, as a multiple of the basic one
} ManyTaskSpec;

// Lists the specifications that the tasks cycle through, and returns their number.
static int list_task_specs(const SearchSpace *space, ManyTaskSpec *specs) {
    const Scenario *model = &space->model;
    int count = 0;
    for (int i = 0; i < 2; i++) {
        specs[count++] = (ManyTaskSpec){.style = START_STYLE_ORDINARY, .weight = 1};
        specs[count++] = (ManyTaskSpec){.style = START_STYLE_ORDINARY, .weight = 1};
        if (model->visibility > 0) {
            specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_LINK_STRETCH, .weight = 3};
        }
        if (model->keep_apart) {
            specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_NEAR_COLLISION, .weight = 1};
        }
        if (model->judge.ask) {
            specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_JUDGE_MARGIN, .weight = 2};
        }
    }
    if (model->robot_count > 2) {
        specs[count++] = (ManyTaskSpec){.style = START_STYLE_TIED, .weight = 2};
    }
    if (timing_is_asynchronous(model->timing) && !model->adversary.k) {
        specs[count++] = (ManyTaskSpec){.style = START_STYLE_ORDINARY, .holds_long = true, .weight = 1};
    }
    specs[count++] = (ManyTaskSpec){.style = START_STYLE_SCATTERED, .weight = 1};
    specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_SLOW_PROGRESS, .weight = 3};
    specs[count++] = (ManyTaskSpec){.style = START_STYLE_ORDINARY, .weight = 1};
    if (model->robot_count > 2 && goal_is_to_gather(model->goal) && model->timing != TIMING_FSYNC) {
        specs[count++] = (ManyTaskSpec){.looks_ahead = true, .weight = 1};
    }
    // This comes last, because a bug that shows only with an extreme unit of length would hide the simpler ones.
    specs[count++] = (ManyTaskSpec){.style = START_STYLE_RESCALED, .weight = 1};
    assert(count <= MAX_TASK_SPECS);
    return count;
}

static int task_count(const SearchRequest *request) {
    ManyTaskSpec specs[MAX_TASK_SPECS];
    int depth = request->depth;
    return depth > 0 ? depth * depth * REPEATS_PER_DEPTH * list_task_specs(request->settings, specs) : QUICK_TASK_COUNT;
}

static bool run_task(const SearchRequest *request, int number, Finding *result, Error *error) {
    const SearchSpace *space = request->settings;
    assert(number >= 0 && result->found == FOUND_NOTHING);
    ManyTaskSpec specs[MAX_TASK_SPECS];
    int count = list_task_specs(space, specs);
    ManyTaskSpec spec = specs[number % count];
    // A judge is slow, since it is asked at every move and one question at a time. So the budget is smaller with one.
    int looks = LOOKS_PER_ROBOT * (space->model.robot_count + 3) / (space->model.judge.ask ? 3 : 1);
    ManyTask task = {.space = space,
                     .oracle = request->oracle,
                     .random = random_stream(space->model.seed, STREAM_ADVERSARY, (uint64_t)number + 1),
                     .tries_extreme_units = spec.style == START_STYLE_RESCALED && space->model.unit == UNIT_FREE,
                     .budget = (int64_t)spec.weight * looks,
                     .playouts = allocate(PLAYOUT_BATCH_SIZE, sizeof(Playout)),
                     .result = result,
                     .error = error};
    bool oracle_ok = spec.looks_ahead                   ? lookahead_run(&task)
                     : spec.objective == OBJECTIVE_NONE ? sampling_run(&task, spec.style, spec.holds_long)
                                                        : hill_climb_run(&task, spec.objective);
    free(task.playouts);
    return oracle_ok;
}

// The model's test for limits also fires by chance, in up to one in 2,000 executions of correct algorithms. So it
// counts only if it fires far more often than that.
static Finding *merge(const SearchRequest *request, Finding *findings, int count) {
    ManyCoverage sum = {0};
    Finding *worst = findings;
    for (Finding *finding = findings; finding < findings + count; finding++) {
        many_coverage_add(&sum, &finding->coverage.many);
        bool depends_on_less = finding->found == FOUND_FAILURE && worst->found == FOUND_FAILURE &&
                               confirmation_count_dependencies(&finding->confirmation) <
                                   confirmation_count_dependencies(&worst->confirmation);
        worst = finding->found > worst->found || depends_on_less ? finding : worst;
    }
    worst->coverage.many = sum;
    if (worst->found == FOUND_POSSIBLE_ROUNDING) {
        worst->found = sum.rounded * EXECUTIONS_PER_FALSE_ALARM <= sum.finished ? FOUND_NOTHING : FOUND_ROUNDING;
    }
    if (worst->found == FOUND_NOTHING && sum.before_fault == sum.finished) {
        worst->found = sum.finished > 0 ? FOUND_BEFORE_FAULT : FOUND_NO_START;
    }
    worst->lost_digits = worst->found != FOUND_NOTHING && request->model->asks_controller &&
                         sum.near_misses * EXECUTIONS_PER_NEAR_MISS > sum.finished;
    return worst;
}

static bool shrink(const SearchRequest *request, Finding *finding, Error *error) {
    return script_shrink(request->settings, request->oracle, &finding->script, &finding->confirmation, error);
}

static void write_coverage(const SearchRequest *request, const Finding *finding, Text *out) {
    many_coverage_write(request->settings, &finding->coverage.many, request->depth, out);
}

static void describe_coverage(const SearchRequest *request, const Finding *finding, Text *out) {
    many_coverage_describe(request->settings, &finding->coverage.many, out);
}

const SearchMethod MANY_SEARCH = {
    .run_task = run_task,
    .task_count = task_count,
    .merge = merge,
    .shrink = shrink,
    .write_coverage = write_coverage,
    .describe_coverage = describe_coverage,
    .caveat = "This is no proof: a bug that needs a rare start or schedule may have been missed. Another --seed tries "
              "others.\n",
    .repeated_questions = QUESTIONS_PER_MANY_TASK};
