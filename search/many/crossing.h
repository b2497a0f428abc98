// The paths of pending moves, for robots that must keep apart.
#ifndef ASKEW_MANY_CROSSING_H
#define ASKEW_MANY_CROSSING_H

#include "scheduler/model/world.h"

enum { CROSSING_STEPS = 2 };

// Where two paths cross, the steps that bring both robots to the crossing at once. Else gives 0.
int crossing_steps(const World *world, Step steps[CROSSING_STEPS]);

// How near the paths of any two robots come, as a share of their distance now. 1 where none draws nearer.
double crossing_clearance(const World *world);

#endif
