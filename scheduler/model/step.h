// The step function of the model.
#ifndef ASKEW_SCHEDULER_MODEL_STEP_H
#define ASKEW_SCHEDULER_MODEL_STEP_H

#include "scheduler/model/state.h"

// Takes a step. If the step is illegal, it changes nothing, and fails with the rule that the step breaks.
bool world_step(World *world, const Step *step, Error *error);
// A faster world_step for a step that is known to be legal. It does not measure the pass of a loop (see loop.h).
void world_take_legal_step(World *world, const Step *step);

#endif
