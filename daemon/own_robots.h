// The robot processes that the daemon starts itself. It starts more as runs need them, up to a limit, stops the extra
// ones when they are idle, and replaces any that hangs.
#ifndef ASKEW_DAEMON_OWN_ROBOTS_H
#define ASKEW_DAEMON_OWN_ROBOTS_H

#include "runtime/link/assignment.h"
#include "runtime/link/supervisor.h"

typedef struct {
    Supervisor supervisor;
    int min_count, max_count, wanted;
    Link unstarted;               // a placeholder that, in a pool, stands for any robot that could still be started
    struct Heartbeat *heartbeats; // owned, one for each robot
    int idle_ticks;               // since a robot beyond `min_count` was last needed
    Timer *tick;
} OwnRobots;

// Starts `min_count` robots, and runs the loop until they have connected or `cancel` is cancelled. Call
// own_robots_close even after a failure.
bool own_robots_start(OwnRobots *own, Hub *hub, int min_count, int max_count, const CancelToken *cancel, Error *error);
// Call it from outside the loop.
void own_robots_close(OwnRobots *own);

// Returns pool_of_all_robots, extended by the robots that could still be started.
LinkPool own_robots_potential_pool(OwnRobots *own, const Hub *hub);
// Call it with the links that a job is going to use. Starts a robot for each that is the `unstarted` placeholder.
void own_robots_provide(OwnRobots *own, Link *const *links, int count);

#endif
