// The robot's side of the protocol.
#ifndef ASKEW_ROBOTD_CONNECTION_H
#define ASKEW_ROBOTD_CONNECTION_H

#include "robotd/request.h"

// Answers the scheduler until it says `bye`. Fails only if the robot cannot start, or the URL can never be dialled.
bool connection_serve(const char *url, Sender *sender, Error *error);

#endif
