#include "runtime/link/oracle_choice.h"

#include "platform/log.h"
#include "runtime/files/scenario_setup.h"

bool oracle_choose(Oracle *oracle, Controller *controller, const Scenario *scenario, const char *command,
                   const CancelToken *cancel, Error *error) {
    *controller = (Controller){.command = command,
                               .patience_ms = scenario_real_patience_ms(scenario),
                               .cancel = cancel,
                               .on_wait = progress_count_answers};
    *oracle = command ? controller_oracle(controller) : algorithm_oracle(algorithm_find(scenario->algorithm.name));
    return command || scenario_require_built_in(scenario, error);
}
