// One task of the search, and what it found. A task depends only on its number and on the seed, so the search has the
// same result on any number of threads.
#ifndef ASKEW_SEARCH_MANY_TASK_H
#define ASKEW_SEARCH_MANY_TASK_H

#include "search/many/confirm.h"
#include "search/many/playout.h"

// In increasing order of severity.
typedef enum {
    FOUND_NOTHING,
    FOUND_POSSIBLE_ROUNDING, // rounding may have helped the robots to the goal, but they did not stall before it
    FOUND_ROUNDING,          // an execution failed or met the goal, and rounding may be the cause
    FOUND_ENDLESS,           // an execution neither met the goal nor repeated itself
    FOUND_FAILURE            // a confirmed counterexample
} FoundKind;

// How much the search has tried.
typedef struct {
    int64_t looks;
    int64_t finished;     // executions that were played until they met the goal
    int64_t rounded;      // finished executions that count as FOUND_POSSIBLE_ROUNDING
    int64_t before_fault; // finished executions that ended before a timed fault, or the recovery from one, was due
    int64_t near_misses;
    int64_t climbed;    // short executions that were played for their score
    int64_t unfinished; // slow executions that were not played to their end
} ManyCoverage;

// Starts as {0}.
typedef struct {
    FoundKind found;
    Scenario script;           // owned: the execution that was found, if any
    Confirmation confirmation; // with FOUND_FAILURE
    int64_t endless_looks;     // with FOUND_ENDLESS: for how many looks the execution was played
    bool is_split;             // at the end of an unconfirmed execution, sight no longer connected the robots
    ManyCoverage tried;
} ManyTaskResult;

typedef struct {
    const SearchSpace *space;
    Oracle oracle;
    Random random;
    int64_t budget; // in looks; each trial also costs one, since a trial whose start is rejected takes no look
    int64_t trials;
    Playout *playouts; // room for PLAYOUT_BATCH_SIZE
    ManyTaskResult *result;
    Error *error;
} ManyTask;

void many_task_result_free(ManyTaskResult *result);

// A short counterexample ends the task. A long one is kept, while the task searches on for a shorter one.
static inline bool task_has_short_counterexample(const ManyTask *task) {
    return task->result->found == FOUND_FAILURE &&
           task->result->confirmation.looks <= 8 * (int64_t)task->space->model.robot_count;
}

static inline bool task_should_continue(const ManyTask *task) {
    return !task_has_short_counterexample(task) && task->result->tried.looks + task->trials < task->budget;
}

// Advances the playouts until each has ended or has made `pass_limit` passes, and adds those that ended to the result.
// Returns false only if the oracle fails.
bool task_advance(ManyTask *task, Playout *playouts, int count, int pass_limit);
// Advances one playout until it ends, or has run for so long that it seems endless. Returns false only if the oracle
// fails.
bool task_play_to_end(ManyTask *task, Playout *playout);

#endif
