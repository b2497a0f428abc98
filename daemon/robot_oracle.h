// An oracle that lets a check's thread ask a robot of the daemon's pool.
#ifndef ASKEW_DAEMON_ROBOT_ORACLE_H
#define ASKEW_DAEMON_ROBOT_ORACLE_H

#include "proto/oracle.h"
#include "runtime/link/channel.h"

typedef struct RobotOracle RobotOracle;

// These are for the event loop's thread. The oracle keeps the robot until it is freed.
RobotOracle *robot_oracle_new(Link *link, const Scenario *scenario);
// Makes the current question and all later ones fail.
void robot_oracle_abort(RobotOracle *oracle, const char *why);
// Call it only once no thread can ask any more.
void robot_oracle_free(RobotOracle *oracle);

// The check's thread asks through this. A question blocks it until the event loop has the answer.
Oracle robot_oracle_interface(RobotOracle *oracle);
// For the check's thread. Has the controller restarted before the next question, if the robot takes batches.
void robot_oracle_restart(void *oracle);

#endif
