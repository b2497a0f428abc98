// Lets a thread ask a robot of the pool. The questions cross over to the loop, which puts them in batches, or one
// at a time to a robot that takes none.
#ifndef ASKEW_QUESTIONER_H
#define ASKEW_QUESTIONER_H

#include "proto/oracle.h"
#include "runtime/link/channel.h"

typedef struct Questioner Questioner;

// All but the oracle and questioner_restart are for the loop's thread. It keeps the robot until it is freed.
Questioner *questioner_new(Link *link, const Scenario *scenario);
Oracle questioner_oracle(Questioner *questioner);
// Has the controller started anew before the next question, if the robot takes batches.
void questioner_restart(void *questioner);
// The open question and all later ones fail.
void questioner_halt(Questioner *questioner, const char *why);
// Once no thread asks any more.
void questioner_free(Questioner *questioner);

#endif
