// The flags that say where a run's answers come from.
#ifndef ASKEW_CLI_ENGINE_FLAGS_H
#define ASKEW_CLI_ENGINE_FLAGS_H

#include "base/options.h"
#include "runtime/run/engine.h"

extern const Option ENGINE_OPTIONS[];

// Free the options even after a failure.
bool engine_options_read(EngineOptions *options, const Arguments *arguments, Error *error);

// engine_init with the options that the flags give.
bool engine_choose(Engine *engine, const Arguments *arguments, const Scenario *scenario, bool is_replay, Error *error);

#endif
