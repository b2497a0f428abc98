// The defaults and assumptions that down-right and late-compass share. Both gather robots that have limited visibility
// and a common compass.
#ifndef ASKEW_ALGORITHMS_LIMITED_SIGHT_H
#define ASKEW_ALGORITHMS_LIMITED_SIGHT_H

#include "proto/scenario.h"

bool limited_sight_apply_model(Scenario *scenario, Error *error);
bool limited_sight_covers(const Scenario *scenario, Error *reason);

#endif
