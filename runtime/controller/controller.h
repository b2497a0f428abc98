// A user's program, run through the shell: one activation a line in, one answer a line out. Many lines are sent at
// once. Where that fails or makes it write to stderr, they are sent again one by one, to find the line that did it.
#ifndef ASKEW_CONTROLLER_H
#define ASKEW_CONTROLLER_H

#include "proto/message.h"
#include "proto/oracle.h"
#include "runtime/controller/exchange.h"

// A controller that dies is started and asked again, up to this many times in a row.
enum { CONTROLLER_TRIES = 3 };

typedef enum { CONTROLLER_ANSWERED, CONTROLLER_SILENT, CONTROLLER_BROKEN } ControllerResult;

// Sends `count` lines, each with its newline, and reads as many moves. After a failure the process is gone. The error
// quotes it, suggests a fix and ends in a command that repeats the failure, so put nothing after it.
ControllerResult controller_ask(Controller *controller, const Text *lines, size_t count, int colors, Move *moves,
                                Error *error);

// For a program that answers something else: one line out, with its newline, and one back. It is not started again
// after a death, since it may remember earlier lines. Its stderr is labelled with its role.
bool controller_ask_line(Controller *controller, const Text *line, Text *reply, Error *error);

Oracle controller_oracle(Controller *controller);

#endif
