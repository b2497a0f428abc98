// Draws from the seed what a scenario leaves open about its robots.
#ifndef ASKEW_SCHEDULER_MODEL_PLACEMENT_H
#define ASKEW_SCHEDULER_MODEL_PLACEMENT_H

#include "proto/scenario.h"

// Sets the positions, static deviations, colours and handedness that the scenario does not give. Call it again after a
// change of seed, phi or adversary.
void place_robots(Scenario *scenario);

#endif
