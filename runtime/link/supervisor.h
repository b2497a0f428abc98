// Starts askew's own robots, and gives them a socket in a folder that only this user can enter.
#ifndef ASKEW_RUNTIME_LINK_SUPERVISOR_H
#define ASKEW_RUNTIME_LINK_SUPERVISOR_H

#include "base/cancel.h"
#include "runtime/link/local_robot.h"

typedef struct {
    Hub *hub;
    LocalRobot *robots; // owned; robot i is named local-i
    int count;
    Text program, folder, url;
} Supervisor;

// `commands[i]` is robot i's --exec or NULL, and `commands` itself may be NULL. The strings must outlive the
// supervisor. Call supervisor_close even after a failure.
bool supervisor_start(Supervisor *supervisor, Hub *hub, int count, const char *const *commands, int patience_ms,
                      Error *error);

// Starts one more robot, without waiting for it. There must be fewer than MAX_ROBOTS. The robot is counted even after a
// failure.
bool supervisor_add(Supervisor *supervisor, const char *command, int patience_ms, Error *error);

// Runs the loop until every robot has dialled in, and lists them in `links`, unless that is NULL. The wait starts again
// at each arrival, since a thousand processes take a while to start. Fails early if `cancel` is cancelled.
bool supervisor_await(Supervisor *supervisor, int wait_ms, const CancelToken *cancel, Link **links, Error *error);

// Ends every process, running the loop until they are gone, and removes the socket. Call it from outside the loop.
void supervisor_close(Supervisor *supervisor);

#endif
