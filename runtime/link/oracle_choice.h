// Sets up the oracle of work that has no robot processes: a built-in algorithm, or one controller.
#ifndef ASKEW_RUNTIME_LINK_ORACLE_CHOICE_H
#define ASKEW_RUNTIME_LINK_ORACLE_CHOICE_H

#include "algorithms/algorithm.h"
#include "runtime/controller/controller.h"

// `command` is NULL for the scenario's built-in algorithm. Fails, as bad input, if there is neither. The oracle borrows
// the controller, and `cancel` ends its waits. Call controller_stop afterwards, even after a failure.
bool oracle_choose(Oracle *oracle, Controller *controller, const Scenario *scenario, const char *command,
                   const CancelToken *cancel, Error *error);

#endif
