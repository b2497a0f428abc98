// Reads what a scenario asks of its robots: the fields "goal" and "keep".
#ifndef ASKEW_PROTO_GOAL_READ_H
#define ASKEW_PROTO_GOAL_READ_H

#include "proto/scenario.h"

// The scenario must already have its model and its robots. It is also an error if the goal cannot be met in that model.
bool goal_read(const cJSON *root, Scenario *scenario, Error *error);

#endif
