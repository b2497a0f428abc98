#include "sweep/wall_gate.h"

#include "base/memory.h"
#include "platform/system_limits.h"

#include <assert.h>
#include <stdlib.h>
#include <uv.h>

enum { POLL_NS = 20 * 1000 * 1000 };

struct WallGate {
    int cores;
    uv_mutex_t lock; // for all that follows
    uv_cond_t changed;
    WallLimit limit;
    int runs, working, waiting_to_work;
};

WallGate *wall_gate_new(int most_runs, bool adapts) {
    WallGate *gate = allocate(1, sizeof(WallGate));
    gate->limit = wall_limit_of(most_runs, adapts);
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
    return !gate->working && !gate->waiting_to_work && wall_limit_allows_another(&gate->limit, gate->runs);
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
    *ticket = gate->limit.reductions;
    uv_mutex_unlock(&gate->lock);
    return has_begun;
}

void wall_gate_end_run(WallGate *gate, int64_t ticket, double lag_ms) {
    uv_mutex_lock(&gate->lock);
    assert(gate->runs > 0);
    wall_limit_note_lag(&gate->limit, ticket, lag_ms);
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
