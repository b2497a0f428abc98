// The search for a counterexample with many robots. Start reading here.
//
// The algorithm is a black box, and there are far too many executions to enumerate. So the search draws executions at
// random, with a strong bias toward the ties and symmetries at which algorithms go wrong. It can refute an algorithm,
// but it proves nothing when it finds no failure.
//
// Stage      What it does                                     Files
// Describe   Says what the adversary may choose               space.c, trial.h
// Draw       Makes a trial: a plan for one execution          random_start.c, random_shapes.c, random_turns.c
// Play       Runs trials on the model, and detects loops      playout.c, turn_steps.c, crossing.c, repeat.c
// Sample     Plays independent random trials to their end     sampling.c
// Climb      Mutates the trials that come nearest to failing  hill_climb.c, mutation.c, scorer.c
// Classify   Counts the executions, and keeps the worst       task.c
// Confirm    Replays a failure, and rules out rounding        confirm.c
// Shrink     Simplifies the counterexample                    shrink.c, shrink_remove.c, shrink_round.c
//
// This file divides the search into numbered tasks. Each task either samples or climbs, until it has used its budget of
// looks. The tasks cycle through a short list of specifications that suit the model, each with a random stream of its
// own. The caller runs them, on any number of threads, and then shrinks the counterexample.
#include "search/many/plan.h"

#include "base/memory.h"
#include "search/many/hill_climb.h"
#include "search/many/sampling.h"

#include <assert.h>
#include <stdlib.h>

enum { REPEATS_PER_DEPTH = 4, QUICK_TASK_COUNT = 2, MAX_TASK_SPECS = 16, LOOKS_PER_ROBOT = 1200 };

typedef struct {
    Objective objective; // OBJECTIVE_NONE for a task that samples
    StartStyle style;    // only for a task that samples
    int weight;          // its budget, as a multiple of the basic one
} ManyTaskSpec;

// Lists the specifications that the tasks cycle through, and returns their number.
static int list_task_specs(const SearchSpace *space, ManyTaskSpec *specs) {
    const Scenario *model = &space->model;
    int count = 0;
    for (int i = 0; i < 2; i++) {
        specs[count++] = (ManyTaskSpec){OBJECTIVE_NONE, START_STYLE_ORDINARY, 1};
        specs[count++] = (ManyTaskSpec){OBJECTIVE_NONE, START_STYLE_ORDINARY, 1};
        if (model->visibility > 0) {
            specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_LINK_STRETCH, .weight = 3};
        }
        if (model->keep_apart) {
            specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_NEAR_COLLISION, .weight = 1};
        }
        if (model->judge.ask) {
            specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_JUDGE_MARGIN, .weight = 1};
        }
    }
    specs[count++] = (ManyTaskSpec){OBJECTIVE_NONE, START_STYLE_SCATTERED, 1};
    specs[count++] = (ManyTaskSpec){.objective = OBJECTIVE_SLOW_PROGRESS, .weight = 3};
    specs[count++] = (ManyTaskSpec){OBJECTIVE_NONE, START_STYLE_ORDINARY, 1};
    // This comes last, because a bug that shows only with an extreme unit of length would hide the simpler ones.
    specs[count++] = (ManyTaskSpec){OBJECTIVE_NONE, START_STYLE_RESCALED, 1};
    assert(count <= MAX_TASK_SPECS);
    return count;
}

int plan_task_count(const SearchSpace *space, int depth) {
    ManyTaskSpec specs[MAX_TASK_SPECS];
    return depth ? depth * depth * REPEATS_PER_DEPTH * list_task_specs(space, specs) : QUICK_TASK_COUNT;
}

bool plan_run_task(const SearchSpace *space, int number, Oracle oracle, ManyTaskResult *result, Error *error) {
    assert(number >= 0 && result->found == FOUND_NOTHING);
    ManyTaskSpec specs[MAX_TASK_SPECS];
    int count = list_task_specs(space, specs);
    ManyTaskSpec spec = specs[number % count];
    // A judge is slow, since it is asked at every move and one question at a time. So the budget is smaller with one.
    int looks = LOOKS_PER_ROBOT * (space->model.robot_count + 3) / (space->model.judge.ask ? 3 : 1);
    ManyTask task = {.space = space,
                     .oracle = oracle,
                     .random = random_stream(space->model.seed, STREAM_ADVERSARY, (uint64_t)number + 1),
                     .budget = (int64_t)spec.weight * looks,
                     .playouts = allocate(PLAYOUT_BATCH_SIZE, sizeof(Playout)),
                     .result = result,
                     .error = error};
    bool oracle_ok =
        spec.objective == OBJECTIVE_NONE ? sampling_run(&task, spec.style) : hill_climb_run(&task, spec.objective);
    free(task.playouts);
    return oracle_ok;
}
