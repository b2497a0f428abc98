// Asks slow controllers about upcoming looks before the run has taken them, so that they work in parallel.
#ifndef ASKEW_RUNTIME_RUN_ASK_AHEAD_H
#define ASKEW_RUNTIME_RUN_ASK_AHEAD_H

#include "runtime/link/channel.h"
#include "scheduler/execution/execution.h"

typedef struct {
    Text activation; // empty if the robot has not been asked ahead
    int64_t cycle;
    bool is_answered, is_lost;
    Move move;
    char *failure; // owned, or NULL
} EarlyAnswer;

// Call it right after the robot that looked last has been asked. `early` and `channels` have an entry for each robot.
void ask_ahead(const Execution *execution, Channel *channels, EarlyAnswer *early);

// For the simulated clock, which needs the answer of `robot` now. The others that have looked will be asked later, and
// what they have seen is already known.
void ask_all_that_have_looked(const World *world, int robot, Channel *channels, EarlyAnswer *early);

bool early_answer_matches(const EarlyAnswer *early, const Activation *activation, int64_t cycle);
void early_answer_clear(EarlyAnswer *early);

#endif
