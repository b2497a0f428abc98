// Where the answers of a run on the command line come from, as its flags choose.
#ifndef ASKEW_ENGINE_H
#define ASKEW_ENGINE_H

#include "base/options.h"
#include "proto/scenario.h"

extern const Option ENGINE_OPTIONS[];

typedef enum { ENGINE_PROCESSES, ENGINE_INLINE, ENGINE_ATTACHED } EngineKind;

typedef struct {
    EngineKind kind;
    const char **commands; // owned: each robot's --exec, or NULL
    const char *url;
    int wait_ms;
} Engine;

// Refuses, as bad input, whatever the engine could not do. A replay repeats neither real time nor transport faults, and
// takes the built-in algorithm for a controller that the trace names and no flag does.
bool engine_choose(Engine *engine, const Arguments *arguments, const Scenario *scenario, bool is_replay, Error *error);
void engine_free(Engine *engine);

#endif
