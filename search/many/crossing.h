// Finds collisions and near collisions between pending moves, for robots that must keep apart.
#ifndef ASKEW_SEARCH_MANY_CROSSING_H
#define ASKEW_SEARCH_MANY_CROSSING_H

#include "scheduler/model/world.h"

enum { CROSSING_STEPS = 2 };

// If the paths of two robots cross, writes the steps that make them collide and returns CROSSING_STEPS. Otherwise
// returns 0.
int crossing_steps(const World *world, Step steps[CROSSING_STEPS]);

// Returns the least distance between the paths of any two robots, divided by their present distance. It is 1 if no two
// come closer.
double crossing_clearance(const World *world);

#endif
