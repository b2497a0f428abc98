// Writes the end of a message about a failed controller: a shell command that sends it the same activation again.
#ifndef ASKEW_RUNTIME_CONTROLLER_ASK_AGAIN_H
#define ASKEW_RUNTIME_CONTROLLER_ASK_AGAIN_H

#include "base/text.h"

// `line` has no newline. If the result would be longer than `max_length`, the line is saved in a temporary file.
void write_ask_again(const char *command, const Text *line, size_t max_length, Text *out);

#endif
