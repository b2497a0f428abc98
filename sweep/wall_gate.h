// Decides when the threads of a sweep may play a run under the wall clock.
//
// Such runs mostly wait, so many can go at once, but their times are true only while the machine keeps up. So the gate
// never lets them overlap with work that keeps a core busy, such as starting robots or playing under another clock. It
// lets through as many as wall_limit.h allows.
#ifndef ASKEW_SWEEP_WALL_GATE_H
#define ASKEW_SWEEP_WALL_GATE_H

#include "base/cancel.h"
#include "sweep/wall_limit.h"

#include <stdint.h>

typedef struct WallGate WallGate;

// Unless the gate `adapts`, it lets `most_runs` through whatever their lag.
WallGate *wall_gate_new(int most_runs, bool adapts);
void wall_gate_free(WallGate *gate); // takes NULL

typedef struct {
    const CancelToken *cancel;
    void (*meanwhile)(void *context); // is called many times a second during the wait; may be NULL
    void *context;
} GateWait;

// The two `begin` functions wait for their turn. They return false if they were cancelled, and then need no `end`.
bool wall_gate_begin_run(WallGate *gate, GateWait wait, int64_t *ticket);
void wall_gate_end_run(WallGate *gate, int64_t ticket, double lag_ms);

// For work that keeps a core busy. It goes before the runs that are waiting. With a NULL gate these do nothing.
bool wall_gate_begin_work(WallGate *gate, GateWait wait);
void wall_gate_end_work(WallGate *gate);

#endif
