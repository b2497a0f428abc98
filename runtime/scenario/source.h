// What a scenario is made from: a JSON document, and overrides for some of its settings.
#ifndef ASKEW_RUNTIME_SCENARIO_SOURCE_H
#define ASKEW_RUNTIME_SCENARIO_SOURCE_H

#include "base/cancel.h"
#include "runtime/scenario/overrides.h"

typedef struct {
    const cJSON *document;
    const char *path; // of the document's file, or NULL if it has none
    Overrides overrides;
    bool is_from_flags;        // so an error puts dashes before the name of an override
    bool has_controller;       // a program will answer, so an algorithm that has no name is `external`
    const CancelToken *cancel; // ends the wait for a judge
} ScenarioSource;

// Makes a scenario that is ready to run. On failure, which is bad input, nothing is left to free.
bool scenario_build(const ScenarioSource *source, Scenario *scenario, Error *error);

#endif
