// The shell commands that play a run again.
#ifndef ASKEW_CLI_REPEAT_COMMAND_H
#define ASKEW_CLI_REPEAT_COMMAND_H

#include "base/json.h"
#include "base/options.h"

// Writes the same `askew run`, with its seed. A scenario that came through a pipe is included in the command.
void write_run_command(const Arguments *arguments, const cJSON *document, uint64_t seed, Text *out);
// Writes `askew COMMAND TRACE`, with those of the run's flags that are named in `kept`, which ends with NULL.
void write_trace_command(const Arguments *arguments, const char *command, const char *const *kept, Text *out);

#endif
