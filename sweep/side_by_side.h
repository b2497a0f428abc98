// Plays many runs of a sweep at once for one controller.
#ifndef ASKEW_SWEEP_SIDE_BY_SIDE_H
#define ASKEW_SWEEP_SIDE_BY_SIDE_H

#include "runtime/controller/controller.h"
#include "sweep/combination.h"

// Plays some of the chunk's remaining runs, at least one, and adds their rows. `combination` must be at the first of
// them. It stops before a run that needs robot processes, or at a failure, which is then in the chunk.
void play_side_by_side(const Plan *plan, Combination *combination, Controller *controller, Chunk *chunk);

#endif
