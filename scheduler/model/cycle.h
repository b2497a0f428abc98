// What each step of a robot's cycle does to the world. These functions assume a legal step, and give no verdict.
#ifndef ASKEW_SCHEDULER_MODEL_CYCLE_H
#define ASKEW_SCHEDULER_MODEL_CYCLE_H

#include "scheduler/model/state.h"

void cycle_look(World *world, const Step *step);
// Does nothing unless the robot is in PHASE_ANSWERED.
void cycle_compute(World *world, int index);
// Computes if the robot has not yet done so, and moves it to `fraction` of its way.
void cycle_move(World *world, int index, double fraction);
// The same, and then ends the cycle.
void cycle_stop(World *world, int robot, double fraction);

// Ends the robot's cycle in any phase, where it is, and emits no event.
void cycle_abandon(World *world, Robot *robot);
// Marks an idle robot as terminated or crashed. It takes no more steps.
void cycle_deactivate(World *world, Robot *robot, RobotStatus status);
// Call this after a robot's position has changed.
void cycle_note_position_change(World *world, const Robot *robot);

// Computes the value of world->together.
bool robots_are_together(const World *world);

#endif
