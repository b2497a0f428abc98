// The flags that say where a run's answers come from.
#ifndef ASKEW_ENGINE_FLAGS_H
#define ASKEW_ENGINE_FLAGS_H

#include "base/options.h"
#include "runtime/run/engine.h"

#endif
