// The adversary's part of an execution of two robots: their start, some steps, and a loop. It is a script without its
// model and its algorithm, so it can be tried on many rules.
#ifndef ASKEW_SEARCH_SYNTH_SCHEDULE_H
#define ASKEW_SEARCH_SYNTH_SCHEDULE_H

#include "proto/scenario.h"

typedef struct {
    RobotSpec robots[2];
    Steps steps, loop; // owned
} Schedule;

// Returns the scenario that plays the schedule in the model. It borrows from both, and must not be freed.
Scenario schedule_scenario(Schedule *schedule, const Scenario *model);
// These two copy the steps.
void schedule_from_scenario(Schedule *schedule, const Scenario *scenario);
void schedule_copy(Schedule *copy, const Schedule *schedule);
void schedule_free(Schedule *schedule);

#endif
