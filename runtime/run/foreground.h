// One run from the command line: it gets the robots, plays, reports, and leaves no process or socket behind.
#ifndef ASKEW_FOREGROUND_H
#define ASKEW_FOREGROUND_H

#include "runtime/run/engine.h"
#include "runtime/run/runner.h"

typedef enum { REPORT_STORY, REPORT_JSON, REPORT_NOTHING } Report;

// Fills in the setup's links and hooks. Gives the exit code; `error` is set where there is no verdict.
int run_in_foreground(RunnerSetup setup, const Engine *engine, Report report, Error *error);

#endif
