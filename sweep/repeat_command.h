// The shell command that repeats one run of a sweep. It is a cell of each row, and part of the sweep's id, so stored
// sweeps depend on every byte of it.
#ifndef ASKEW_SWEEP_REPEAT_COMMAND_H
#define ASKEW_SWEEP_REPEAT_COMMAND_H

#include "sweep/sweep.h"

// The command ends with "--seed ". It has the flags that can change a result, in a fixed order. `source` is that of one
// combination. Its document is carried in the command, unless it is long and its file still holds it unchanged.
void repeat_command_write(const Sweep *sweep, const ScenarioSource *source, Text *out);

#endif
