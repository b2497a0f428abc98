// Plays consecutive rows of a sweep on one thread: inline, in batches for a controller, or over robot processes.
#ifndef ASKEW_PLAYER_H
#define ASKEW_PLAYER_H

#include "sweep/plan.h"

// All the runs of the plan's shard.
Work player_work(const Plan *plan);

#endif
