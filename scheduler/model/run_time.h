// The time of a timed run. The caller tells the world the time before each step. The world puts it on its events, notes
// from when the goal holds, and starts and ends the model faults that are scheduled by time.
#ifndef ASKEW_SCHEDULER_MODEL_RUN_TIME_H
#define ASKEW_SCHEDULER_MODEL_RUN_TIME_H

#include "scheduler/model/state.h"

// Moves the time forward, at most to world->next_fault_ms.
void world_set_time(World *world, double now_ms);
// Moves the time to world->next_fault_ms, and starts and ends the faults that are scheduled for then.
void world_pass_fault_time(World *world);

#endif
