// What one thread of the search has to itself: a controller, and a copy of the model.
#ifndef ASKEW_MANY_WORKER_H
#define ASKEW_MANY_WORKER_H

#include "analysis/check/determinism.h"
#include "analysis/check/options.h"
#include "runtime/controller/controller.h"
#include "search/many/space.h"

// It points into itself, so it must stay where it is.
typedef struct {
    const CheckOptions *options;
    Space space;
    Controller controller;
    DeterminismGuard guard;
    Oracle source;
    Judge judge; // shared by all workers
    bool judge_failed;
    Progress pulse;        // called before each question, if it is set
    CancelToken cancelled; // any thread may set it, and every question then fails
} Worker;

// Free it even after a failure, which is bad input.
bool worker_init(Worker *worker, const Scenario *model, const CheckOptions *options, Error *error);
void worker_free(Worker *worker);

Oracle worker_oracle(Worker *worker);
// Fails if the judge has failed, or if an outside controller, perhaps started afresh, gives another answer to some of
// its past questions.
bool worker_ask_again(Worker *worker, bool restarts, Error *error);

Starts starts_of(const Scenario *model, const CheckOptions *options);

#endif
