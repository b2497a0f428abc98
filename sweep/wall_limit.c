#include "sweep/wall_limit.h"

#include "platform/system_limits.h"
#include "proto/summary.h"

#include <assert.h>

// A robot that acts every 10 ms takes about a fiftieth of a core, together with the scheduler's work for it.
enum { ROBOTS_PER_CORE = 24, MAX_RUNS_AT_ONCE = 128 };
// The lag may come from other programs, and then fewer runs do not help. So their number falls by at most this factor.
enum { MAX_REDUCTION = 8 };
// After a lag, one more run is let through for each so many that kept up.
enum { RUNS_PER_INCREASE = 4 };

int wall_runs_at_once(int robots) {
    int by_cores = ROBOTS_PER_CORE * system_core_count() / robots;
    return (int)fmax(1, fmin(fmin(by_cores, MAX_RUNS_AT_ONCE), system_runs_allowed(robots)));
}

WallLimit wall_limit_of(int most_runs, bool adapts) {
    assert(most_runs >= 1);
    return (WallLimit){.fewest_runs = adapts ? (most_runs + MAX_REDUCTION - 1) / MAX_REDUCTION : most_runs,
                       .most_runs = most_runs,
                       .allowed_runs = most_runs};
}

// One stall makes all current runs lag, so a run that began before the latest reduction causes no other.
void wall_limit_note_lag(WallLimit *limit, int64_t ticket, double lag_ms) {
    if (lag_ms <= MAX_ACCEPTABLE_LAG_MS) {
        limit->allowed_runs = fmin(limit->most_runs, limit->allowed_runs + 1.0 / RUNS_PER_INCREASE);
    } else if (ticket == limit->reductions) {
        limit->allowed_runs = fmax(limit->fewest_runs, limit->allowed_runs / 2);
        limit->reductions++;
    }
}
