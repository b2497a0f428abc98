// One askew-robotd process that askew has started. It is restarted whenever it dies, until it is told to stop.
#ifndef ASKEW_RUNTIME_LINK_LOCAL_ROBOT_H
#define ASKEW_RUNTIME_LINK_LOCAL_ROBOT_H

#include "runtime/link/hub.h"

typedef struct {
    const char *program; // the path of askew-robotd
    const char *url;
    const char *command; // its --exec, or NULL
    int patience_ms;
} LaunchOptions;

typedef struct LocalRobot {
    Link *link;
    LaunchOptions launch;  // borrows its strings
    uv_process_t *process; // owned; NULL while it is down
    bool has_arrived;      // this process has dialled in
    bool is_computing;     // it may still be working for a run that ended without its answer
    bool killed_on_purpose, stopping;
    uint64_t down_until_ms, paused_until_ms;
    Timer *timer;
    int failure_score; // grows with each death since it last did anything useful
    Error last_death;  // describes its latest death
} LocalRobot;

bool local_robot_start(LocalRobot *robot, Link *link, LaunchOptions launch, Error *error);
// Call hub_dismiss first, since a robot with an idle controller is given time to exit by itself. Once `process` is
// NULL, call local_robot_free.
void local_robot_stop(LocalRobot *robot);
void local_robot_free(LocalRobot *robot);

// Whether it keeps dying; `last_death` says how. Restarts then slow down to one a second.
bool local_robot_is_failing(const LocalRobot *robot);

// The process faults. They reach the robot's controller too. If two overlap, the later end applies.
void local_robot_kill(LocalRobot *robot, uint64_t down_ms);
void local_robot_pause(LocalRobot *robot, uint64_t paused_ms);
// Makes them last no longer than this.
void local_robot_shorten_faults(LocalRobot *robot, uint64_t down_ms, uint64_t paused_ms);
// Ends both faults early, so that the faults of one run do not affect the next.
void local_robot_release(LocalRobot *robot, bool is_computing);

#endif
