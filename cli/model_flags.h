// The flags that describe a scenario. They override its file, by way of its JSON, so both pass the same checks.
#ifndef ASKEW_MODEL_FLAGS_H
#define ASKEW_MODEL_FLAGS_H

#include "base/options.h"
#include "proto/scenario.h"

extern const Option MODEL_OPTIONS[];     // the algorithm and its model
extern const Option EXECUTION_OPTIONS[]; // robots, adversary, budget and faults

// The first operand's JSON (`-` is standard input), or {} without one. NULL on failure.
cJSON *scenario_document(const Arguments *arguments, Error *error);

// Applies the flags to a copy of the document, and gives the result to setting_from_json. It also knows --seed and
// --clock, and that with --exec an unnamed algorithm is `external`. For a range, flag_set each value and call it again.
bool scenario_from_flags(const cJSON *document, const Arguments *arguments, Scenario *scenario, Error *error);

// On stderr: a phi that looks like radians, a setting outside the theorem, and the like.
void scenario_log_notes(const cJSON *document, const Arguments *arguments, const Scenario *scenario);

// All three in turn.
bool scenario_load(const Arguments *arguments, Scenario *scenario, Error *error);

// For a phi that was written with no unit: a warning on stderr, if it looks like radians.
void warn_of_radians(double bare_phi);

#endif
