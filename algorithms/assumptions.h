// Assumptions that the algorithms' theorems make. Each function fails, with the reason, if the scenario does not meet
// its assumption.
#ifndef ASKEW_ALGORITHMS_ASSUMPTIONS_H
#define ASKEW_ALGORITHMS_ASSUMPTIONS_H

#include "proto/scenario.h"

bool require_convergence_goal(const Scenario *scenario, Error *reason);
bool require_strong_multiplicity(const Scenario *scenario, Error *reason);

// The rest need a scenario whose robots have been placed.
bool require_one_handedness(const Scenario *scenario, Error *reason);
bool require_connected_start(const Scenario *scenario, Error *reason);
bool require_no_even_split(const Scenario *scenario, Error *reason);
// No move can be cut short. This is only for algorithms that never leave the convex hull of the starting positions.
bool require_whole_moves(const Scenario *scenario, Error *reason);

#endif
