// Sends one activation to a controller that a person is debugging. The controller has the terminal, and by default no
// time limit.
#ifndef ASKEW_RUNTIME_RUN_ASK_INTERACTIVELY_H
#define ASKEW_RUNTIME_RUN_ASK_INTERACTIVELY_H

#include "proto/message.h"

// Whatever the controller prints besides its answer goes to stderr. Once it has printed something, this process's input
// is forwarded to it, so that a debugger that uses the controller's own streams works. `patience_ms` may be 0, for no
// limit.
bool ask_interactively(const char *command, const Text *line, int colors, int patience_ms, Move *move, Error *error);

#endif
