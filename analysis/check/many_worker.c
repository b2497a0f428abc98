#include "analysis/check/many_worker.h"

#include "base/memory.h"
#include "runtime/link/oracle_choice.h"

#include <stdlib.h>

enum { REPEATED_QUESTIONS = 64 };

Starts starts_of(const Scenario *model, const CheckOptions *options) {
    return options->has_starts ? options->starts : space_usual_starts(model);
}

static bool ask_judge(void *context, const JudgedRobot *robots, int count, Judgement *judgement) {
    Worker *worker = context;
    worker->judge_failed = worker->judge_failed || !worker->judge.ask(worker->judge.context, robots, count, judgement);
    return !worker->judge_failed;
}

static bool can_go_on(const Worker *worker, Error *error) {
    return (!worker->judge_failed || FAIL(error, "the judge failed, so there is no verdict")) &&
           (!is_cancelled(&worker->cancelled) || FAIL(error, "the search was ended"));
}

bool worker_init(Worker *worker, const Scenario *model, const CheckOptions *options, Error *error) {
    *worker = (Worker){.options = options, .source = options->oracle, .judge = model->judge};
    space_init(&worker->space, model, starts_of(model, options));
    if (model->judge.ask) {
        worker->space.model.judge = (Judge){ask_judge, worker};
    }
    if (!options->oracle.ask &&
        !oracle_choose(&worker->source, &worker->controller, model, options->exec, &worker->cancelled, error)) {
        return false;
    }
    worker->guard.inner = worker->source;
    worker->source = check_asks_controller(options) ? determinism_oracle(&worker->guard) : worker->source;
    return true;
}

void worker_free(Worker *worker) {
    controller_stop(&worker->controller);
    determinism_free(&worker->guard);
    space_free(&worker->space);
}

static bool ask(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    Worker *worker = context;
    if (worker->pulse.report) {
        worker->pulse.report(worker->pulse.context, 0);
    }
    if (!check_asks_controller(worker->options)) {
        return can_go_on(worker, error) && oracle_ask(worker->source, activations, count, moves, error);
    }
    // The guard keeps questions for longer than the scenarios that they point into.
    Activation *lasting = duplicate(activations, count, sizeof(Activation));
    for (size_t i = 0; i < count; i++) {
        lasting[i].algorithm = &worker->space.model.algorithm;
    }
    bool answered = can_go_on(worker, error) && oracle_ask(worker->source, lasting, count, moves, error);
    free(lasting);
    return answered;
}

Oracle worker_oracle(Worker *worker) {
    return (Oracle){ask, worker};
}

bool worker_ask_again(Worker *worker, bool restarts, Error *error) {
    if (restarts) {
        check_restart_controller(worker->options, &worker->controller);
    }
    return can_go_on(worker, error) && determinism_ask_again(&worker->guard, REPEATED_QUESTIONS, error);
}
