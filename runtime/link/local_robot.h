// One askew-robotd that askew has started. It is started again whenever it dies, until it is told to stop.
#ifndef ASKEW_LOCAL_ROBOT_H
#define ASKEW_LOCAL_ROBOT_H

#include "runtime/link/hub.h"

typedef struct {
    const char *program; // the path of askew-robotd
    const char *url;
    const char *command; // its --exec, or NULL
    int patience_ms;
} Launch;

typedef struct LocalRobot {
    Link *link;
    Launch launch;         // borrows its strings
    uv_process_t *process; // owned; NULL while it is down
    bool has_arrived;      // this process has dialled in
    bool is_computing;     // for a run that has ended without its answer
    bool killed_on_purpose, stopping;
    uint64_t down_until_ms, paused_until_ms;
    Timer *timer;
    int failure_score; // for deaths since it last did anything useful
    Error trouble;     // its latest death
} LocalRobot;

bool local_robot_start(LocalRobot *robot, Link *link, Launch launch, Error *error);
// An idle controller gets its time to finish, so call hub_dismiss first. Once `process` is NULL, call local_robot_free.
void local_robot_stop(LocalRobot *robot);
void local_robot_free(LocalRobot *robot);

// Whether it keeps dying, as `trouble` tells. Tries then slow down to one a second.
bool local_robot_is_failing(const LocalRobot *robot);

// The process faults. They reach its controller too. Overlapping ones last until the later end.
void local_robot_kill(LocalRobot *robot, int down_ms);
void local_robot_pause(LocalRobot *robot, int paused_ms);
// Ends both early, so that the faults of one run do not reach the next.
void local_robot_release(LocalRobot *robot, bool is_computing);

#endif
