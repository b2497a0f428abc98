// The daemon's own robots: as many as its runs need, within a limit, and none that hangs.
#ifndef ASKEW_OWN_ROBOTS_H
#define ASKEW_OWN_ROBOTS_H

#include "runtime/link/assignment.h"
#include "runtime/link/supervisor.h"

typedef struct {
    Supervisor supervisor;
    int least, most, wanted;
    Link unstarted;       // in a pool, it stands for any robot that could still be started
    struct Pulse *pulses; // owned, one for each robot
    int idle_ticks;       // since a robot beyond `least` was last needed
    Timer *tick;
} OwnRobots;

// Starts `least` robots, and runs the loop until they have dialled in. Call own_robots_close even after a failure.
bool own_robots_start(OwnRobots *own, Hub *hub, int least, int most, const CancelToken *cancel, Error *error);
// Call it from outside the loop.
void own_robots_close(OwnRobots *own);

// pool_of_all_robots, and those that could still be started.
Pool own_robots_and_all_others(OwnRobots *own, const Hub *hub);
// Starts those of the chosen robots that are still to be started.
void own_robots_provide(OwnRobots *own, Link *const *links, int count);

#endif
