// Works out whether the whole pool, including its busy robots, has the robots that a queued job needs.
#ifndef ASKEW_DAEMON_SHORTAGE_H
#define ASKEW_DAEMON_SHORTAGE_H

#include "daemon/job.h"
#include "daemon/own_robots.h"

// Like a LinkPool, it is valid until the loop next runs, or a run starts or ends.
typedef struct {
    Hub *hub;
    OwnRobots *own;
    LinkPool all;
    LinkPool unheld; // without the robots of manual and wall-clock runs, which may never be released
} RobotSupply;

RobotSupply robot_supply_of(Hub *hub, OwnRobots *own);
void robot_supply_free(RobotSupply *supply);

// Sets the job's `missing_robots`, `shortage` and `best_penalty`, and makes the daemon start the robots that it needs.
void shortage_assess(const RobotSupply *supply, Job *job);

#endif
