#include "algorithms/limited_sight.h"

#include "algorithms/algorithm.h"

bool limited_sight_apply_model(Scenario *scenario, Error *error) {
    (void)error;
    scenario->robot_count = DEFAULT_ROBOT_COUNT;
    scenario->multiplicity = MULTIPLICITY_NONE;
    scenario->visibility = 1;
    return true;
}

bool limited_sight_covers(const Scenario *scenario, Error *reason) {
    return require_one_handedness(scenario, reason) && require_connected_start(scenario, reason);
}
