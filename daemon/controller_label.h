// The query parameter `controller`, which names the robots that are to play a run or to answer a check.
#ifndef ASKEW_DAEMON_CONTROLLER_LABEL_H
#define ASKEW_DAEMON_CONTROLLER_LABEL_H

#include "proto/scenario.h"

// Whether the scenario's algorithm is `external`, because it names none and `label` asks for a controller. `label` may
// be NULL.
bool controller_label_implies_external(const char *label, const cJSON *document);
// Fails unless `*label` and the labels of the scenario's robots all agree. If it is NULL, it becomes theirs.
bool controller_label_choose(const char **label, const Scenario *scenario, Error *error);

#endif
