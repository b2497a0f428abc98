// From a JSON document to a scenario that is ready to run.
#ifndef ASKEW_SETTING_H
#define ASKEW_SETTING_H

#include "proto/scenario.h"

// Reads it with its algorithm's defaults, checks that the algorithm can run in it, and places the robots.
bool setting_from_json(const cJSON *document, Scenario *scenario, Error *error);
// The same with only the order of a script's steps, so it can be neither run nor written.
bool setting_for_playback(const cJSON *document, Scenario *scenario, Error *error);
typedef bool ReadSetting(const cJSON *document, Scenario *scenario, Error *error);

// Fails where the algorithm is `external`, for callers that have no controller to ask.
bool setting_require_built_in(const Scenario *scenario, Error *error);

// One line for people, such as "ad, async, dynamic compass, phi 20°, delta 0.1".
void setting_describe(const Scenario *scenario, Text *out);

#endif
