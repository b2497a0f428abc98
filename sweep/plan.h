// A sweep that has been checked, with its runs numbered: combination by combination, and within each seed by seed.
// Once the work begins a plan is only read, so threads share it.
#ifndef ASKEW_SWEEP_PLAN_H
#define ASKEW_SWEEP_PLAN_H

#include "sweep/columns.h"
#include "sweep/sweep.h"
#include "sweep/sweep_id.h"

enum { RUNS_ID_LETTER = 's' };

typedef struct {
    const Sweep *sweep; // borrowed
    int64_t combinations, runs;
    uint64_t first_seed;
    const Axis *axes[MAX_SETTINGS]; // the sweep's, from the one that changes fastest
    SettingList settings;           // all that have a column in the current version
    Columns columns;                // of its rows; resuming may replace them by an earlier version's
    char id[SWEEP_ID_BYTES];        // its count is of runs
    bool is_deterministic, needs_processes;
    int64_t outside_theorem; // how many combinations are outside their algorithm's theorem
    Text first_outside;      // the first of those, and the reason
} Plan;

// Checks every combination. A failure is bad input. Free the plan even then.
bool plan_make(Plan *plan, const Sweep *sweep, Error *error);
void plan_free(Plan *plan);

// The number of rows in the sweep's shard.
static inline int64_t plan_rows(const Plan *plan) {
    return shard_size(plan->sweep->shard, plan->runs);
}

#endif
