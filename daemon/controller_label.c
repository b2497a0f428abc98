#include "daemon/controller_label.h"

#include "proto/message.h"

#include <string.h>

bool controller_label_implies_external(const char *label, const cJSON *document) {
    return label && strcmp(label, BUILT_IN_CONTROLLER) != 0 && !json_get(document, "algorithm");
}

bool controller_label_choose(const char **label, const Scenario *scenario, Error *error) {
    for (const RobotSpec *robot = scenario->robots; robot < scenario->robots + scenario->robot_count; robot++) {
        if (*label && robot->controller[0] && strcmp(robot->controller, *label) != 0) {
            return FAIL(error, "all robots follow one algorithm here, but both \"%s\" and \"%s\" are asked for",
                        excerpt(*label).text, excerpt(robot->controller).text);
        }
        *label = robot->controller[0] ? robot->controller : *label;
    }
    return !*label || (**label && strlen(*label) < NAME_BYTES) ||
           FAIL(error, "controller: a name or label has 1 to %d bytes", NAME_BYTES - 1);
}
