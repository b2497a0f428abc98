// Draws from the seed what a scenario leaves open about its robots.
#ifndef ASKEW_SCHEDULER_MODEL_PLACEMENT_H
#define ASKEW_SCHEDULER_MODEL_PLACEMENT_H

#include "proto/scenario.h"

// Sets the positions, static deviations, colours and handedness that the scenario does not give. Call it again after a
// change of seed, phi or adversary.
void place_robots(Scenario *scenario);

// Draws the robots of the faults that have a `victim`, as place_robots does for the scenario's own. Lists that are
// drawn with different values of `list_number` are independent.
void draw_victims(Fault *faults, int count, const Scenario *scenario, uint64_t list_number);

#endif
