// Asks a user's program, which is run through the shell. It reads one activation a line, and writes one answer a line.
#ifndef ASKEW_RUNTIME_CONTROLLER_CONTROLLER_H
#define ASKEW_RUNTIME_CONTROLLER_CONTROLLER_H

#include "proto/message.h"
#include "proto/oracle.h"
#include "runtime/controller/exchange.h"

// A controller that dies is restarted and asked again, for up to this many tries in all.
enum { CONTROLLER_TRIES = 3 };

typedef enum { CONTROLLER_ANSWERED, CONTROLLER_SILENT, CONTROLLER_BROKEN } ControllerResult;

// Sends `count` lines, each with its newline, and reads as many moves. After a failure the process has been killed. The
// error quotes its output, suggests a fix and ends in a command that repeats the failure, so append nothing to it.
ControllerResult controller_ask(Controller *controller, const Text *lines, size_t count, int colors, Move *moves,
                                Error *error);

// For a program whose answers are not moves: sends one line, with its newline, and reads one back. The program is not
// restarted after it dies, since it may remember earlier lines. Its stderr is labelled with its role.
bool controller_ask_line(Controller *controller, const Text *line, Text *reply, Error *error);

Oracle controller_oracle(Controller *controller);

#endif
