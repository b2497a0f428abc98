// Robot processes that one thread keeps from run to run, on an event loop of its own.
#ifndef ASKEW_SWEEP_PROCESS_ENGINE_H
#define ASKEW_SWEEP_PROCESS_ENGINE_H

#include "base/cancel.h"
#include "sweep/combination.h"

typedef struct ProcessEngine ProcessEngine;

// Plays the combination's scenario, with its process and link faults, until it ends or is cancelled. `*processes`
// starts as NULL. Returns EXIT_OK for any verdict.
ExitCode process_engine_play(ProcessEngine **processes, const Combination *combination, const CancelToken *cancel,
                             Summary *summary, Error *error);
void process_engine_free(ProcessEngine *processes); // takes NULL

#endif
