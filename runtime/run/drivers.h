// The drivers of live runs. replay.h has the one that follows a trace.
#ifndef ASKEW_RUNTIME_RUN_DRIVERS_H
#define ASKEW_RUNTIME_RUN_DRIVERS_H

#include "runtime/run/runner.h"

// Chooses by the scenario's clock and adversary.
const Driver *driver_for(const Scenario *scenario);

#endif
