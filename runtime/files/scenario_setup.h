// From a JSON document to a scenario that is ready to run.
#ifndef ASKEW_RUNTIME_FILES_SCENARIO_SETUP_H
#define ASKEW_RUNTIME_FILES_SCENARIO_SETUP_H

#include "proto/scenario.h"

// Reads it with its algorithm's defaults, checks that the algorithm can run in it, and places the robots.
bool scenario_from_json(const cJSON *document, Scenario *scenario, Error *error);
// The same, but with its script packed (proto/packed_steps.h), for a scenario that is only played and written.
bool scenario_from_json_packed(const cJSON *document, Scenario *scenario, Error *error);
// The same, but it keeps only the order of a script's steps, to save memory. The result can be neither run nor written.
bool scenario_for_playback(const cJSON *document, Scenario *scenario, Error *error);
typedef bool ScenarioReader(const cJSON *document, Scenario *scenario, Error *error);

// Fails if the algorithm is `external`. It is for callers that have no controller to ask.
bool scenario_require_built_in(const Scenario *scenario, Error *error);

// For callers in which one algorithm answers for all robots: a program if `has_program`, and else the built-in one.
// Fails if that is not what the scenario asks for.
bool scenario_require_one_algorithm(const Scenario *scenario, bool has_program, Error *error);

// One line for people, such as "ad, async, dynamic compass, phi 20°, delta 0.1".
void scenario_describe(const Scenario *scenario, Text *out);

#endif
