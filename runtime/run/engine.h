// The engine says where a run's answers come from: robot processes that askew starts, a function call, or robots that
// dial in.
#ifndef ASKEW_RUNTIME_RUN_ENGINE_H
#define ASKEW_RUNTIME_RUN_ENGINE_H

#include "proto/scenario.h"

// ENGINE_POOL is for a sweep in the daemon, whose robots are both its own and attached ones.
typedef enum { ENGINE_PROCESSES, ENGINE_INLINE, ENGINE_ATTACHED, ENGINE_POOL } EngineKind;

// The program for the robots that name this controller.
typedef struct {
    char *name; // owned
    const char *command;
} NamedController;

// What the user has asked for, whatever the scenario.
typedef struct {
    EngineKind kind;
    bool is_kind_given;           // if not, a sweep is free to play inline
    const char *exec;             // the program for every other robot, or NULL
    NamedController *controllers; // owned
    int controller_count;
    const char *url; // where attached robots dial in
    int wait_ms;     // for the robots to dial in
} EngineOptions;

void engine_options_free(EngineOptions *options);

// Those options, applied to one scenario.
typedef struct {
    EngineKind kind;
    const char **commands; // owned: for each robot its program, or NULL for the built-in algorithm
    const char *url;
    int wait_ms;
} Engine;

// Refuses, as bad input, whatever the engine could not do. A replay repeats neither real time nor transport faults, and
// uses the built-in algorithm for a controller that the trace names and the options do not.
bool engine_init(Engine *engine, const EngineOptions *options, const Scenario *scenario, bool is_replay, Error *error);
void engine_free(Engine *engine);

#endif
