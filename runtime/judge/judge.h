// The program of --judge: one configuration a line in, one judgement a line out.
#ifndef ASKEW_DAEMON_JUDGE_H
#define ASKEW_DAEMON_JUDGE_H

#include "base/cancel.h"
#include "proto/scenario.h"

// One command serves a whole process. A copy of the program is started for each thread that asks
// at the same time, and all end when askew does. The first failure is logged, and every later question fails too.
void judge_attach(Scenario *scenario, const char *command, const CancelToken *cancel);

#endif
