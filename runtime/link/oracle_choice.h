// Who answers a job that has no robot processes: a built-in algorithm, or one controller.
#ifndef ASKEW_ORACLE_CHOICE_H
#define ASKEW_ORACLE_CHOICE_H

#include "algorithms/algorithm.h"
#include "runtime/controller/controller.h"

// `command` is NULL for the scenario's built-in algorithm. Fails, as bad input, where there is neither. The oracle
// borrows the controller, whose waits `cancel` ends; end it with controller_stop either way.
bool oracle_choose(Oracle *oracle, Controller *controller, const Scenario *scenario, const char *command,
                   const CancelToken *cancel, Error *error);

#endif
