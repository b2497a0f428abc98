// The driver that takes its steps from a stored trace, and compares each event with that trace's line.
#ifndef ASKEW_RUNTIME_RUN_REPLAY_H
#define ASKEW_RUNTIME_RUN_REPLAY_H

#include "runtime/files/trace_reader.h"
#include "runtime/run/runner.h"

// The driver's state: open `reader`, and zero the rest.
typedef struct {
    TraceReader reader;
    bool has_line; // reader.line is the next event that the run must produce
} Replay;

extern const Driver REPLAY_DRIVER;

#endif
