// Keeps exact positions short, by measuring the world's points from a shared origin. exact.c explains origins.
#ifndef ASKEW_SCHEDULER_MODEL_ORIGINS_H
#define ASKEW_SCHEDULER_MODEL_ORIGINS_H

#include "scheduler/model/state.h"

// Call this after a move that may have made the robot's position long. It changes the value of no point.
void shorten_positions(World *world, Robot *robot);

#endif
