// Plays consecutive runs of a sweep on one thread: inline, side by side for a controller, or over robot processes.
#ifndef ASKEW_SWEEP_PLAYER_H
#define ASKEW_SWEEP_PLAYER_H

#include "sweep/plan.h"
#include "sweep/threads.h"

// All the runs of the plan's shard.
Work player_work(const Plan *plan);

#endif
