// Decides whether one pass of a loop has closed, so that the adversary can repeat it for ever.
#ifndef ASKEW_SCHEDULER_MODEL_LOOP_H
#define ASKEW_SCHEDULER_MODEL_LOOP_H

#include "scheduler/model/world.h"

// Starts a pass: copies the world into `before`, and resets its measurements. The caller frees `before` with
// world_free.
void loop_begin_pass(World *world, World *before);

// Whether the pass from `before` to `after` has closed. If so, `multiple` receives the factor by which the pass scales
// the configuration. It may be NULL.
bool loop_closes(const World *before, const World *after, Wide *multiple);
// Returns the angle by which a closed pass rotates the configuration, in [0, 360) degrees. It is 0 unless frames turn
// freely.
double loop_turn(const World *before, const World *after);

#endif
