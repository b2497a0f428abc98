// The model's starts and steps, on sets of configurations. None is left out, except those that end gathered.
#ifndef ASKEW_ZONES_STEPS_H
#define ASKEW_ZONES_STEPS_H

#include "proof/zones/transition.h"

void visit_starts(System *system, Visitor visitor);
void visit_steps(System *system, const Shape *shape, const Zone *zone, Visitor visitor);

// All that the shape says of the directions. False where that is nothing.
bool zone_of_shape(System *system, const Shape *shape, Zone *zone);

#endif
