// One run of a sweep, as a job in the daemon's queue. It has no id, no record and no trace, since its result is a row.
#ifndef ASKEW_DAEMON_SWEEP_RUN_H
#define ASKEW_DAEMON_SWEEP_RUN_H

#include "daemon/jobs.h"
#include "sweep/combination.h"

// Starts as {0}, apart from `on_change` and `context`. It is used for one row after another, since consecutive rows
// mostly share their combination.
typedef struct SweepRun {
    Callback *on_change; // it has started, or it has ended. This must not act on the queue
    void *context;
    LIST_ENTRY(SweepRun) siblings;

    Combination combination;
    Scenario required_robots; // owns only its robots
    Job *job;                 // NULL unless it is queued or running
    Watcher watcher;

    // Of the latest attempt, once it has ended.
    Summary summary;
    Error error; // "" if it has a verdict
    bool is_lost;

    // For the owner.
    Chunk *chunk; // of its one row; NULL while it is not in use
    int attempts;
    int64_t wall_ticket;
    Summary best_summary;
    Error best_error;
} SweepRun;

// Makes the scenario of this row of the plan.
bool sweep_run_prepare(SweepRun *run, const Plan *plan, int64_t row, Error *error);
// Queues an attempt at that scenario.
void sweep_run_submit(SweepRun *run, Jobs *jobs, const Job *sweep);
// Frees what it holds, but not itself.
void sweep_run_free(SweepRun *run);

#endif
