// Fires the model faults that change the world between steps: crashes, displacements, and the start and end of a
// Byzantine fault. Compass and sensor faults only affect looks, see model_faults.h.
#ifndef ASKEW_SCHEDULER_MODEL_FAULT_FIRING_H
#define ASKEW_SCHEDULER_MODEL_FAULT_FIRING_H

#include "scheduler/model/state.h"

// Adds a model fault to a run in progress.
bool world_inject(World *world, const Fault *fault, Error *error);
// Crashes an active robot at once, because its process has stayed unreachable.
void world_lose(World *world, int robot);

// The rest is for the model's own files.

// Adds a model fault to the world's list, without firing it.
void faults_add(World *world, const Fault *fault);
// Fires the faults that are due, and checks for a verdict. During a synchronous round they wait for its end.
void faults_fire_due(World *world);
// Crashes a robot where it is. `lost` marks a crash that stands for an unreachable process.
void faults_crash(World *world, int robot, bool lost);

#endif
