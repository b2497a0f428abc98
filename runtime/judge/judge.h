// Runs the program of --judge. It reads one configuration a line, and writes one judgement a line.
#ifndef ASKEW_RUNTIME_JUDGE_JUDGE_H
#define ASKEW_RUNTIME_JUDGE_JUDGE_H

#include "base/cancel.h"
#include "proto/scenario.h"

// Makes the program the scenario's judge. A process has only one judge command, that of the first call. A copy of the
// program is started for each thread that asks at the same time, and all are stopped when askew exits. The first
// failure is logged, and every later question fails too.
void judge_attach(Scenario *scenario, const char *command, const CancelToken *cancel);

#endif
