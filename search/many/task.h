// One task of the search. A task depends only on its number and on the seed, so the search has the
// same result on any number of threads.
#ifndef ASKEW_SEARCH_MANY_TASK_H
#define ASKEW_SEARCH_MANY_TASK_H

#include "search/finding.h"
#include "search/many/playout.h"

typedef struct {
    const SearchSpace *space;
    Oracle oracle;
    Random random;
    int64_t budget; // in looks; each trial also costs one, since a trial whose start is rejected takes no look
    int64_t trials;
    int64_t diagnosis_looks;  // the part of its looks that went into diagnoses
    bool tries_extreme_units; // so a failure that depends on the unit is what it looks for
    Playout *playouts;        // room for PLAYOUT_BATCH_SIZE
    Finding *result;
    Error *error;
} ManyTask;

// A short counterexample ends the task. A long one is kept, while the task searches on for a shorter one. So is one
// that depends on rounding, or on the unit unless the task looks for those.
static inline bool task_has_short_counterexample(const ManyTask *task) {
    unsigned expected = task->tries_extreme_units ? DEPENDS_ON_UNIT : 0;
    return task->result->found == FOUND_FAILURE && !(task->result->confirmation.depends_on & ~expected) &&
           task->result->confirmation.summary.cycles <= 8 * (int64_t)task->space->model.robot_count;
}

static inline bool task_should_continue(const ManyTask *task) {
    return !task_has_short_counterexample(task) && task->result->coverage.many.looks + task->trials < task->budget;
}

// Advances the playouts until each has ended or has made `pass_limit` passes, and adds those that ended to the result.
// Returns false only if the oracle fails.
bool task_advance(ManyTask *task, Playout *playouts, int count, int pass_limit);
// Advances one playout until it ends, or has run for so long that it seems endless. Returns false only if the oracle
// fails.
bool task_play_to_end(ManyTask *task, Playout *playout);

#endif
