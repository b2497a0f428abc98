// What an adversary or a search may do with a world: the rules of step_rules.h, and how short it may cut a move.
#ifndef ASKEW_SCHEDULER_MODEL_LEGALITY_H
#define ASKEW_SCHEDULER_MODEL_LEGALITY_H

#include "scheduler/model/step_rules.h"
#include "scheduler/model/world.h"

// Returns the smallest fraction at which the robot's move may stop, or 1 if the move cannot be cut short.
double earliest_stop(const World *world, const Robot *robot);

#endif
