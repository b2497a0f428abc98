// The driver for the wall clock, where real latency orders the steps.
#ifndef ASKEW_RUNTIME_RUN_WALL_H
#define ASKEW_RUNTIME_RUN_WALL_H

#include "runtime/run/runner.h"

extern const Driver WALL_DRIVER;

#endif
