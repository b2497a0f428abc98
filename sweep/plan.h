// Which runs a sweep has. They are its units, numbered setting by setting, then seed by seed. Once the work begins, a
// plan is only read, so threads share it.
#ifndef ASKEW_PLAN_H
#define ASKEW_PLAN_H

#include "base/json.h"
#include "sweep/axis.h"
#include "sweep/sweep.h"

enum { RUNS_ID_LETTER = 's' };

typedef struct {
    const Arguments *arguments;
    cJSON *document; // owned: the scenario file, or {}
    Axis axes[AXIS_COUNT];
    int64_t settings, seeds, runs;
    uint64_t first_seed;
    Sharing sharing;
    bool is_deterministic, needs_processes;
    bool has_short_rows;
    char id[SWEEP_ID_BYTES]; // its count is of runs
} Plan;

// Checks every setting, and logs the notes. A failure is bad input. Free the plan even then.
bool plan_make(Plan *plan, const Arguments *arguments, Error *error);
void plan_free(Plan *plan);

// The rows of this shard.
static inline int64_t plan_rows(const Plan *plan) {
    return sharing_count(plan->sharing, plan->runs);
}

#endif
