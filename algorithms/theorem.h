// Assumptions that theorems make. Each is false, with the reason, where the scenario does not meet it.
#ifndef ASKEW_THEOREM_H
#define ASKEW_THEOREM_H

#include "proto/scenario.h"

bool require_convergence(const Scenario *scenario, Error *reason);
bool require_counts(const Scenario *scenario, Error *reason);
bool require_one_handedness(const Scenario *scenario, Error *reason);

// These read the robots' places.
bool require_connected_start(const Scenario *scenario, Error *reason);
bool require_no_even_split(const Scenario *scenario, Error *reason);
// For an algorithm that never leaves the hull of those places.
bool require_whole_moves(const Scenario *scenario, Error *reason);

// The defaults and the assumptions of the rules that gather with limited sight and a common compass.
bool sight_and_compass_apply(Scenario *scenario, Error *error);
bool sight_and_compass_cover(const Scenario *scenario, Error *reason);

#endif
