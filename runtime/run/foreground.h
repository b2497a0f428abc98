// One run from the command line. It starts or awaits the robots, plays the run, reports it, and leaves no process or
// socket behind.
#ifndef ASKEW_RUNTIME_RUN_FOREGROUND_H
#define ASKEW_RUNTIME_RUN_FOREGROUND_H

#include "base/cancel.h"
#include "runtime/run/engine.h"
#include "runtime/run/runner.h"

typedef enum { REPORT_TEXT, REPORT_JSON, REPORT_NOTHING } ReportFormat;

// Fills in the setup's links and hooks, and plays the run. Returns the exit code, and sets `error` if there is no
// verdict. A run that `cancel` ends early returns EXIT_FAILED.
int run_in_foreground(RunnerSetup setup, const Engine *engine, ReportFormat report, const CancelToken *cancel,
                      Error *error);

#endif
