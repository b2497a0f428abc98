// Asks slow controllers about the looks that come next, before the run has taken them, so that they work at the same
// time. The looks are foreseen on a copy of the execution. The run itself still takes one look and one answer at a
// time, and uses an early answer only for the very same activation, so its trace does not change.
#ifndef ASKEW_ASK_AHEAD_H
#define ASKEW_ASK_AHEAD_H

#include "runtime/link/channel.h"
#include "scheduler/adversary/execution.h"

typedef struct {
    Text activation; // empty where the robot has not been asked ahead
    int64_t cycle;
    bool is_answered, is_lost;
    Move move;
    char *failure; // owned, or NULL
} EarlyAnswer;

// Call right after the robot that looked last has been asked. `early` and `channels` have an entry for each robot.
void ask_ahead(const Execution *execution, Channel *channels, EarlyAnswer *early);

bool early_answer_fits(const EarlyAnswer *early, const Activation *activation, int64_t cycle);
void early_answer_clear(EarlyAnswer *early);

#endif
