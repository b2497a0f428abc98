// The end of a message about a failed controller: the shell command that puts the same activation to it.
#ifndef ASKEW_ASK_AGAIN_H
#define ASKEW_ASK_AGAIN_H

#include "base/text.h"

// `line` has no newline. Where the result would be longer than `room`, the line is saved in a temporary file.
void write_ask_again(const char *command, const Text *line, size_t room, Text *out);

#endif
