// The flags that describe a scenario. They come from the table of settings, and override the scenario's file.
#ifndef ASKEW_CLI_MODEL_FLAGS_H
#define ASKEW_CLI_MODEL_FLAGS_H

#include "base/options.h"
#include "runtime/scenario/source.h"

extern Option MODEL_OPTIONS[];     // the algorithm and its model
extern Option EXECUTION_OPTIONS[]; // robots, adversary, budget and faults

// The first operand's JSON (`-` is standard input), or {} without one. NULL on failure.
cJSON *scenario_document(const Arguments *arguments, Error *error);
// Whether the name says that the file holds rules. Under other names, the content decides.
bool is_rules_file(const char *path);

// Turns each flag that belongs to a setting into an override. The caller frees the overrides.
void scenario_source_from_flags(ScenarioSource *source, const cJSON *document, const Arguments *arguments);

// scenario_build on that source.
bool scenario_from_flags(const cJSON *document, const Arguments *arguments, Scenario *scenario, Error *error);

// Logs what the user may not have meant: a phi that looks like radians, a setting outside the theorem, and the like.
void scenario_log_notes(const cJSON *document, const Arguments *arguments, const Scenario *scenario);

// Reads the document, applies the flags and logs the notes.
bool scenario_load(const Arguments *arguments, Scenario *scenario, Error *error);

// The same two steps for a check, a proof or a synthesis, whose model has no time.
bool model_from_flags(const cJSON *document, const Arguments *arguments, Scenario *model, Error *error);
void model_log_notes(const cJSON *document, const Arguments *arguments, const Scenario *model);

#endif
