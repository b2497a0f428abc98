// What a scenario is made from: a JSON document, and overrides for some of its settings.
#ifndef ASKEW_RUNTIME_SCENARIO_SOURCE_H
#define ASKEW_RUNTIME_SCENARIO_SOURCE_H

#include "base/cancel.h"
#include "runtime/scenario/overrides.h"

// A document's script, which may be long, read once for all the scenarios that are made from that document.
typedef struct {
    Steps steps, loop;
    int robots_needed; // 0 while it holds no script
} SharedScript;

// Moves the script out of a scenario that was made from the document, and lets that borrow it.
void shared_script_take(SharedScript *shared, Scenario *scenario);
void shared_script_free(SharedScript *shared);

typedef struct {
    const cJSON *document;
    const char *path; // of the document's file, or NULL if it has none
    Overrides overrides;
    bool is_from_flags;         // so an error puts dashes before the name of an override
    bool has_controller;        // a program will answer, so an algorithm that has no name is `external`
    bool packs_script;          // see scenario_from_json_packed
    const SharedScript *script; // or NULL; the scenario borrows it, and does not read the document's again
    const CancelToken *cancel;  // ends the wait for a judge
} ScenarioSource;

// Makes a scenario that is ready to run. On failure, which is bad input, nothing is left to free.
bool scenario_build(const ScenarioSource *source, Scenario *scenario, Error *error);

#endif
