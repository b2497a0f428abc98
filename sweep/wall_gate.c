#include "sweep/wall_gate.h"

#include "base/memory.h"
#include "platform/system_limits.h"
#include "proto/summary.h"

#include <assert.h>
#include <stdlib.h>
#include <uv.h>

// A robot that acts every 10 ms takes about a fiftieth of a core, together with the scheduler's work for it.
enum { ROBOTS_PER_CORE = 24, MAX_RUNS_AT_ONCE = 128 };
// The lag may come from other programs, and then fewer runs do not help. So their number falls by at most this factor.
enum { MAX_REDUCTION = 8 };
// After a lag, one more run is let through for each so many that kept up.
enum { RUNS_PER_INCREASE = 4 };
enum { POLL_NS = 20 * 1000 * 1000 };

struct WallGate {
    int fewest_runs, most_runs, cores;
    uv_mutex_t lock; // for all that follows
    uv_cond_t changed;
    double allowed_runs;
    int64_t reductions; // so far; a run's ticket is their number when it began
    int runs, working, waiting_to_work;
};

int wall_runs_at_once(int robots) {
    int by_cores = ROBOTS_PER_CORE * system_core_count() / robots;
    return (int)fmax(1, fmin(fmin(by_cores, MAX_RUNS_AT_ONCE), system_runs_allowed(robots)));
}

WallGate *wall_gate_new(int most_runs, bool adapts) {
    assert(most_runs >= 1);
    WallGate *gate = allocate(1, sizeof(WallGate));
    gate->fewest_runs = adapts ? (most_runs + MAX_REDUCTION - 1) / MAX_REDUCTION : most_runs;
    gate->allowed_runs = gate->most_runs = most_runs;
    gate->cores = system_core_count();
    uv_mutex_init(&gate->lock);
    uv_cond_init(&gate->changed);
    return gate;
}

void wall_gate_free(WallGate *gate) {
    if (gate) {
        assert(!gate->runs && !gate->working && !gate->waiting_to_work);
        uv_cond_destroy(&gate->changed);
        uv_mutex_destroy(&gate->lock);
        free(gate);
    }
}

static bool may_run(const WallGate *gate) {
    return !gate->working && !gate->waiting_to_work && gate->runs < (int)gate->allowed_runs;
}

// Starting robots waits for part of the time, so two such threads share each core.
static bool may_work(const WallGate *gate) {
    return !gate->runs && gate->working < 2 * gate->cores;
}

// The caller holds the lock.
static bool wait_until(WallGate *gate, bool (*is_open)(const WallGate *), GateWait wait) {
    while (!is_open(gate) && !is_cancelled(wait.cancel)) {
        uv_cond_timedwait(&gate->changed, &gate->lock, POLL_NS);
        if (wait.meanwhile) {
            uv_mutex_unlock(&gate->lock);
            wait.meanwhile(wait.context);
            uv_mutex_lock(&gate->lock);
        }
    }
    return is_open(gate);
}

static void unlock_after_change(WallGate *gate) {
    uv_cond_broadcast(&gate->changed);
    uv_mutex_unlock(&gate->lock);
}

bool wall_gate_begin_run(WallGate *gate, GateWait wait, int64_t *ticket) {
    uv_mutex_lock(&gate->lock);
    bool has_begun = wait_until(gate, may_run, wait);
    gate->runs += has_begun;
    *ticket = gate->reductions;
    uv_mutex_unlock(&gate->lock);
    return has_begun;
}

// One stall makes all current runs lag, so a run that began before the latest reduction causes no other.
void wall_gate_end_run(WallGate *gate, int64_t ticket, double lag_ms) {
    uv_mutex_lock(&gate->lock);
    assert(gate->runs > 0);
    if (lag_ms <= MAX_ACCEPTABLE_LAG_MS) {
        gate->allowed_runs = fmin(gate->most_runs, gate->allowed_runs + 1.0 / RUNS_PER_INCREASE);
    } else if (ticket == gate->reductions) {
        gate->allowed_runs = fmax(gate->fewest_runs, gate->allowed_runs / 2);
        gate->reductions++;
    }
    gate->runs--;
    unlock_after_change(gate);
}

bool wall_gate_begin_work(WallGate *gate, GateWait wait) {
    if (!gate) {
        return true;
    }
    uv_mutex_lock(&gate->lock);
    gate->waiting_to_work++;
    bool has_begun = wait_until(gate, may_work, wait);
    gate->waiting_to_work--;
    gate->working += has_begun;
    uv_mutex_unlock(&gate->lock);
    return has_begun;
}

void wall_gate_end_work(WallGate *gate) {
    if (gate) {
        uv_mutex_lock(&gate->lock);
        assert(gate->working > 0);
        gate->working--;
        unlock_after_change(gate);
    }
}
