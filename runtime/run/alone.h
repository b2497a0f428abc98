// One activation for a controller that a person is watching. It has the terminal, and all the time that it wants.
#ifndef ASKEW_ALONE_H
#define ASKEW_ALONE_H

#include "proto/message.h"

// What it prints besides its answer goes to stderr. From then on, this process's input goes to it, so that a debugger
// which talks over the controller's own streams can be used. `patience_ms` may be 0, for no limit.
bool ask_alone(const char *command, const Text *line, int colors, int patience_ms, Move *move, Error *error);

#endif
