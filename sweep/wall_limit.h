// How many runs under the wall clock may go at once. They mostly wait, but their times are true only while the machine
// keeps up. So the number is halved when a run has lagged, and then slowly grows again.
#ifndef ASKEW_SWEEP_WALL_LIMIT_H
#define ASKEW_SWEEP_WALL_LIMIT_H

#include <stdbool.h>
#include <stdint.h>

// A run that lags is played up to this many times in all.
enum { MAX_WALL_ATTEMPTS = 3 };

// How many runs with this many robots to play at once, unless the user has said.
int wall_runs_at_once(int robots);

typedef struct {
    int fewest_runs, most_runs;
    double allowed_runs;
    int64_t reductions; // so far; a run's ticket is their number when it began
} WallLimit;

// Unless it `adapts`, it allows `most_runs` whatever their lag.
WallLimit wall_limit_of(int most_runs, bool adapts);
// Call it when a run has ended.
void wall_limit_note_lag(WallLimit *limit, int64_t ticket, double lag_ms);

static inline bool wall_limit_allows_another(const WallLimit *limit, int runs) {
    return runs < (int)limit->allowed_runs;
}

#endif
