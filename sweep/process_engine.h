// Robot processes that one thread keeps from run to run, on an event loop of its own.
#ifndef ASKEW_SWEEP_PROCESS_ENGINE_H
#define ASKEW_SWEEP_PROCESS_ENGINE_H

#include "base/cancel.h"
#include "sweep/combination.h"
#include "sweep/wall_gate.h"

typedef struct ProcessEngine ProcessEngine;

// How a run ended.
typedef struct {
    ExitCode code;   // EXIT_OK for any verdict
    bool is_lost;    // it failed because an injected fault kept a robot away
    Summary summary; // unless it failed for another reason
} RunEnd;

// Plays the combination's scenario, with its process and link faults, until it ends or is cancelled. `*processes`
// starts as NULL. `gate` is NULL unless the sweep has runs under the wall clock.
RunEnd process_engine_play(ProcessEngine **processes, const Combination *combination, WallGate *gate,
                           const CancelToken *cancel, Error *error);
void process_engine_free(ProcessEngine *processes); // takes NULL

#endif
