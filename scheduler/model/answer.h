// Hands the world an algorithm's answer to a look.
#ifndef ASKEW_SCHEDULER_MODEL_ANSWER_H
#define ASKEW_SCHEDULER_MODEL_ANSWER_H

#include "scheduler/model/state.h"

// The robot must be in PHASE_ASKED, and the move must have passed move_check. Other robots may take steps between a
// look and its answer.
void world_answer(World *world, int robot, const Move *move);

// Under the virtual clock, an answer comes right after its look. This returns the robot that owes one now, or -1.
int world_awaited_robot(const World *world);
// Lets the manual adversary go on without that answer. As under a timed clock, it must then be given right before the
// robot's compute step, which is a moment that a trace shows.
bool world_defer_answer(World *world, int robot, Error *error);

// Saves memory where an answer is known before it is due, as in a playback. It drops all of the robot's saved
// observation that world_answer will not need for this move. Afterwards no algorithm can be asked about that look.
void world_expect_answer(World *world, int robot, const Move *move);

#endif
