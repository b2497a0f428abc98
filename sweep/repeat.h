// The shell command that repeats one run of a sweep.
#ifndef ASKEW_REPEAT_H
#define ASKEW_REPEAT_H

#include "base/json.h"
#include "base/options.h"

// Ends with "--seed ". It has the flags that can change a result, in a fixed order. The scenario goes along in the
// command, unless it is a long one that its file still holds unchanged.
void repeat_command_write(const cJSON *document, bool is_changed, const Arguments *arguments, Text *out);

#endif
