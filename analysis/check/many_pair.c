#include "analysis/check/many_pair.h"

#include "analysis/check/pair_check.h"
#include "scheduler/adversary/execution.h"
#include "search/pair/search.h"

static bool can_go_unused(const Fault *fault) {
    return crash_is_free(fault) || fault->kind == FAULT_COMPASS;
}

// `hands` has a bit for each robot whose handedness is free. False if that search does not take the model even so.
static bool simplify(Scenario *plain, const Space *space, RobotSet hands) {
    bool applies =
        (space->starts == STARTS_ANY || space->starts == STARTS_DISTINCT) && plain->colors <= MAX_SEARCH_COLORS;
    for (int i = 0; i < plain->robot_count; i++) {
        applies = applies && (handedness_is_free(plain, i) || !set_has(hands, i));
        plain->robots[i].mirrored = handedness_is_free(plain, i) ? set_has(hands, i) : plain->robots[i].mirrored;
    }
    while (plain->fault_count && can_go_unused(&plain->faults[plain->fault_count - 1])) {
        plain->fault_count--;
    }
    plain->mirroring = MIRRORED_NONE;
    plain->adversary.k = 0;
    plain->converge = 0;
    plain->goal = plain->goal == GOAL_CONVERGE ? GOAL_GATHER : plain->goal;
    return applies && search_covers(plain);
}

// A counterexample to gathering may break the bound k, or converge.
static int play_in_model(Scenario *script, const Scenario *model, ManyWorker *worker, Error *error) {
    script->goal = model->goal;
    script->converge = model->converge;
    script->adversary.k = model->adversary.k;
    Scenario limited = *script;
    limited.max_cycles = 1000 + (int64_t)(script->adversary.steps.count + 4 * script->adversary.loop.count);
    Execution execution;
    execution_init(&execution, &limited, (EventSink){0});
    int code = (int)execution_play(&execution, many_worker_oracle(worker), error);
    execution_free(&execution);
    return code;
}

static void swap(Text *a, Text *b) {
    Text kept = *a;
    *a = *b;
    *b = kept;
}

static void adopt(Check *check, Check *found) {
    Scenario execution = check->execution;
    check->execution = found->execution;
    found->execution = execution;
    check->has_execution = found->has_execution;
    check->code = found->code;
    check->reason = found->reason;
    swap(&check->text, &found->text);
    swap(&check->fields, &found->fields);
    swap(&check->notes, &found->notes);
}

static int try_hands(Check *check, ManyWorker *worker, const CheckOptions *options, RobotSet hands, Error *error) {
    const Scenario *model = &check->model;
    Check found = {0};
    scenario_copy(&found.model, model);
    int code = simplify(&found.model, &worker->space, hands) ? pair_check(&found, options, error) : EXIT_OK;
    if (code_is_verdict(code) && found.has_execution && worker->space.starts == STARTS_DISTINCT &&
        start_has_stack(&found.execution)) {
        code = EXIT_OK;
    }
    bool asks_the_same = model->goal != GOAL_CONVERGE && !model->adversary.k;
    if (code == EXIT_REFUTED && !asks_the_same) {
        code = play_in_model(&found.execution, model, worker, error);
        code = code == EXIT_REFUTED || code == EXIT_FAILED ? code : EXIT_OK;
    }
    if (code == EXIT_REFUTED ||
        (code == EXIT_UNDECIDED && check->code == EXIT_OK && (asks_the_same || found.out_of_time))) {
        adopt(check, &found);
    }
    check->out_of_time |= found.out_of_time;
    check_free(&found);
    return code_is_verdict(code) ? (int)check->code : code;
}

int many_try_pair_search(Check *check, ManyWorker *worker, const CheckOptions *options, Error *error) {
    int code = (int)check->code;
    for (RobotSet hands = 0; hands < 4 && (code == EXIT_OK || code == EXIT_UNDECIDED) && !check->out_of_time; hands++) {
        code = try_hands(check, worker, options, hands, error);
    }
    return code;
}
