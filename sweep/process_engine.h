// Robot processes that one thread keeps from run to run, on an event loop of its own.
#ifndef ASKEW_PROCESS_ENGINE_H
#define ASKEW_PROCESS_ENGINE_H

#include "base/cancel.h"
#include "proto/summary.h"
#include "sweep/cell.h"

#include <signal.h>

typedef struct ProcessEngine ProcessEngine;

// Plays the cell's scenario, with its process and link faults, until it ends or `stop` is set. `*processes` starts as
// NULL. Gives EXIT_OK for any verdict.
ExitCode process_engine_play(ProcessEngine **processes, const Cell *cell, const CancelToken *stop, Summary *summary,
                             Error *error);
void process_engine_free(ProcessEngine *processes); // takes NULL

#endif
