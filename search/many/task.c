// Classifies the executions that a task plays, and keeps the most severe one.
//
// A playout that fails is only a candidate. It becomes a counterexample when the confirmer has replayed it, and nothing
// else sets FOUND_FAILURE. An execution that does not end, or whose end may be due to rounding, is recorded as
// unconfirmed, so that the check can say `undecided`. Such an execution often approaches a bad configuration without
// reaching it. It is therefore tried once more from the limit of that approach, where it may fail outright.
#include "search/many/task.h"

#include "base/memory.h"
#include "base/tuning.h"
#include "search/diagnosis.h"
#include "search/many/layout.h"
#include "search/many/proposal.h"

#include <assert.h>
#include <stdlib.h>

enum {
    HELD_PASS_WEIGHT = 4, // a pass with a long hold counts as this many, since most robots take many cycles in it
    RETRY_PASSES = 32,    // for the retry from an execution's limit
    // If the replay rejects a loop after this pass, the playout stops looking for loops.
    LAST_PASS_FOR_REJECTED_LOOPS = 3 * MANY_MAX_ROBOTS,
    MAX_REPORTED_STEPS = 2000 // of an unconfirmed execution without a loop
};

static bool is_split(const World *world) {
    Layout layout = layout_of_judged(world, false);
    return world->scenario->visibility > 0 && layout_longest_link(&layout) > world->scenario->visibility;
}

static void truncate_for_report(Scenario *script) {
    Steps *steps = &script->adversary.steps;
    if (steps->count > MAX_REPORTED_STEPS && !script->adversary.loop.count) {
        steps->count = MAX_REPORTED_STEPS;
        script->max_cycles = steps_count_looks(*steps);
    }
}

static void record_unconfirmed(ManyTask *task, const Playout *playout, FoundKind found) {
    assert(found > FOUND_NOTHING && found < FOUND_FAILURE);
    Finding *result = task->result;
    if (found > result->found) {
        scenario_free(&result->script);
        playout_write_script(playout, &result->script);
        truncate_for_report(&result->script);
        result->found = found;
        result->endless_looks = playout->world.summary.cycles;
        result->is_split = is_split(&playout->world);
    }
}

// The better counterexample is the one that depends on least, and then the shorter one. Returns the most dependencies
// with which the candidate would be better than the best so far, or -1 if it is not worth a diagnosis. A controller may
// fail thousands of times for one reason, so the diagnosis of failures that are no shorter has a budget.
static int max_dependencies_to_improve(const ManyTask *task, const Confirmation *candidate) {
    const Finding *best = task->result;
    if (best->found != FOUND_FAILURE) {
        return ALL_DEPENDENCIES;
    }
    int count = confirmation_count_dependencies(&best->confirmation);
    bool has_budget = task->diagnosis_looks * LOOKS_PER_DIAGNOSIS_LOOK <= best->coverage.many.looks;
    return candidate->summary.cycles < best->confirmation.summary.cycles ? count : has_budget ? count - 1 : -1;
}

// Replays a failed playout, and keeps it if it is the best counterexample so far.
static bool confirm_failure(ManyTask *task, const Playout *playout, Confirmation *confirmation) {
    assert(playout->state == PLAYOUT_FAILED);
    Finding *result = task->result;
    int64_t *looks = &result->coverage.many.looks;
    Scenario script;
    playout_write_script(playout, &script);
    bool oracle_ok = proposal_confirm(&script, task->oracle, confirmation, looks, task->error);
    int most = oracle_ok && confirmation_refutes(confirmation) ? max_dependencies_to_improve(task, confirmation) : -1;
    int64_t questions = 0;
    oracle_ok = oracle_ok && (most < 0 || diagnose(&script, task->oracle, most, confirmation, &questions, task->error));
    task->diagnosis_looks += questions;
    *looks += questions;
    if (oracle_ok && confirmation_count_dependencies(confirmation) <= most) {
        finding_set(result, FOUND_FAILURE, &script, confirmation);
    } else {
        scenario_free(&script);
    }
    return oracle_ok;
}

// Makes a trial that starts where the playout seems to be heading, and plays only its loop. Robots that have come very
// close are put on one point. With unlimited sight, the configuration is also scaled to the size of a usual start.
static void start_at_limit(Trial *trial, const Playout *playout, const SearchSpace *space) {
    Layout layout = layout_of_all(&playout->world);
    double diameter = layout_diameter(&layout);
    double factor = space->model.visibility > 0 || diameter == 0 ? 1 : 4 * space->unit / diameter;
    *trial = playout->trial;
    for (int i = 0; i < layout.count; i++) {
        int first = 0;
        while (vec_length(vec_sub(layout.at[first], layout.at[i])) > LIMIT_CLUSTER_SIZE * diameter) {
            first++;
        }
        trial->starts[i].at = first < i ? trial->starts[first].at : vec_scale(layout.at[i], factor);
        trial->starts[i].light =
            space->model.start_lights == START_LIGHTS_ANY ? playout->world.robots[i].light : trial->starts[i].light;
    }
    trial->turn_count -= trial->prefix_count;
    memmove(trial->turns, trial->turns + trial->prefix_count, (size_t)trial->turn_count * sizeof(TrialTurn));
    trial->prefix_count = 0;
    for (int i = 0; i < space->model.fault_count; i++) {
        if (crash_time_is_free(&space->model.faults[i]) && space->model.faults[i].fraction == 0) {
            trial->faults[i] = space->model.faults[i];
        }
    }
}

// An execution that only approaches a failure may reach it, or reach it sooner, if it starts at its limit.
static bool record_and_retry(ManyTask *task, const Playout *playout, FoundKind found) {
    Layout layout = layout_of_all(&playout->world);
    record_unconfirmed(task, playout, found);
    if (task->space->starts == STARTS_GIVEN || !isfinite(layout_diameter(&layout))) {
        return true;
    }
    Playout *retry = allocate(1, sizeof(Playout));
    start_at_limit(&retry->trial, playout, task->space);
    playout_begin(retry, task->space, OBJECTIVE_NONE, RETRY_PASSES);
    bool oracle_ok = playouts_advance(retry, 1, task->oracle, &task->result->coverage.many.looks, task->error) &&
                     (retry->state != PLAYOUT_FAILED || confirm_failure(task, retry, &(Confirmation){0}));
    playout_free(retry);
    free(retry);
    return oracle_ok;
}

// The replay may reject a loop because it creeps, or because it breaks the bound k. That can be temporary, while the
// execution is still changing from pass to pass, so the playout then continues.
static bool classify_failure(ManyTask *task, Playout *playout) {
    Confirmation confirmation;
    if (!confirm_failure(task, playout, &confirmation)) {
        return false;
    }
    bool is_doubted = confirmation_doubts_failure(&confirmation);
    bool fails = is_doubted || confirmation_refutes(&confirmation);
    bool continues = !fails && !world_is_over(&playout->world);
    playout->ignores_loops = continues && playout->passes > LAST_PASS_FOR_REJECTED_LOOPS;
    bool oracle_ok = task_has_short_counterexample(task) || !fails || record_and_retry(task, playout, FOUND_ROUNDING);
    playout->state = continues ? PLAYOUT_RUNNING : PLAYOUT_DISCARDED;
    return oracle_ok;
}

// Whether the execution ended before a timed fault, or the recovery of a Byzantine robot, was due.
static bool has_missed_fault(const SearchSpace *space, const World *world) {
    for (int i = 0; i < space->model.fault_count; i++) {
        const Fault *fault = &space->model.faults[i];
        bool recovers = fault->kind == FAULT_BYZANTINE && fault->until != FOREVER;
        if ((recovers ? fault->until : fault->at) > world->summary.cycles) {
            return true;
        }
    }
    return false;
}

// Counts a playout that has ended, and then marks it as discarded, so that it is counted only once.
static bool classify(ManyTask *task, Playout *playout) {
    PlayoutState state = playout->state;
    task->result->coverage.many.near_misses += playout->world.summary.near_misses;
    playout->world.summary.near_misses = 0;
    if (state == PLAYOUT_FAILED) {
        return classify_failure(task, playout);
    }
    bool is_rounded = state == PLAYOUT_UNDECIDED && world_is_over(&playout->world);
    // With three or more robots, the model also suspects rounding by chance. Unless the robots had stalled, such an
    // execution counts as finished, and the caller judges by how often that happens.
    bool may_be_chance = is_rounded && !playout->has_stalled && playout->world.count > 2;
    task->result->coverage.many.finished += state == PLAYOUT_MET_GOAL || may_be_chance;
    task->result->coverage.many.before_fault +=
        (state == PLAYOUT_MET_GOAL || may_be_chance) && has_missed_fault(task->space, &playout->world);
    task->result->coverage.many.rounded += may_be_chance;
    if (may_be_chance) {
        record_unconfirmed(task, playout, FOUND_POSSIBLE_ROUNDING);
    }
    bool oracle_ok = state != PLAYOUT_UNDECIDED || may_be_chance ||
                     record_and_retry(task, playout, is_rounded ? FOUND_ROUNDING : FOUND_ENDLESS);
    playout->state = state == PLAYOUT_RUNNING ? PLAYOUT_RUNNING : PLAYOUT_DISCARDED;
    return oracle_ok;
}

bool task_advance(ManyTask *task, Playout *playouts, int count, int pass_limit) {
    for (int i = 0; i < count; i++) {
        playouts[i].pass_limit = pass_limit;
    }
    bool oracle_ok = playouts_advance(playouts, count, task->oracle, &task->result->coverage.many.looks, task->error);
    for (int i = 0; oracle_ok && i < count && !task_has_short_counterexample(task); i++) {
        oracle_ok = classify(task, &playouts[i]);
    }
    return oracle_ok;
}

static double judged_diameter(const World *world) {
    Layout layout = layout_of_judged(world, false);
    return layout_diameter(&layout);
}

// If the goal is to converge, the limit is extended each time that the robots' diameter has shrunk by a quarter. With
// a common unit a robot's steps may have a greatest length, so there much less is enough, whatever the goal.
bool task_play_to_end(ManyTask *task, Playout *playout) {
    const Scenario *model = &task->space->model;
    // Looks in mid-move can halve the moves of a correct algorithm once for each robot, so large groups get more
    // passes.
    int passes = ENDLESS_PASSES << (model->robot_count > 7 ? model->robot_count - 7 : 0);
    int limit = playout->passes + (trial_holds_long(&playout->trial) ? passes / HELD_PASS_WEIGHT : passes);
    double share_to_go_on = model->unit == UNIT_COMMON ? STEADY_APPROACH : model->converge > 0 ? 0.75 : 0;
    double diameter = judged_diameter(&playout->world);
    while (playout->state == PLAYOUT_RUNNING && playout->passes < limit && task->result->found != FOUND_FAILURE) {
        if (!task_advance(task, playout, 1, limit)) {
            return false;
        }
        if (playout->world.summary.cycles < model->max_cycles &&
            judged_diameter(&playout->world) < share_to_go_on * diameter) {
            diameter = judged_diameter(&playout->world);
            limit += ENDLESS_PASSES;
        }
    }
    if (playout->state != PLAYOUT_RUNNING || task->result->found == FOUND_FAILURE) {
        return true;
    }
    bool oracle_ok = record_and_retry(task, playout, FOUND_ENDLESS);
    playout->state = PLAYOUT_DISCARDED;
    return oracle_ok;
}
