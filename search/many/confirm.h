// Replays a script as `askew run` would, and tests that its failure is due to the algorithm and not to rounding.
#ifndef ASKEW_SEARCH_MANY_CONFIRM_H
#define ASKEW_SEARCH_MANY_CONFIRM_H

#include "proto/oracle.h"
#include "search/many/repeat.h"

typedef enum {
    REPLAY_NOT_REFUTED,     // the script is illegal, or is not refuted by `max_cycles` or when its loop can first close
    REPLAY_MAY_BE_ROUNDING, // the model refutes it, but might not with exact numbers
    REPLAY_REFUTED          // it is a counterexample
} ReplayResult;

typedef struct {
    ReplayResult replay_result;
    Outcome outcome;
    int64_t looks;        // up to the verdict
    size_t steps;         // how many of the script's steps before the loop were played
    RepeatMeasure repeat; // with OUTCOME_CYCLE: how the loop maps the configuration to itself
} Confirmation;

// Adds the number of looks that it took to `looks`. Returns false only if the oracle fails.
bool script_confirm(const Scenario *script, Oracle oracle, Confirmation *confirmation, int64_t *looks, Error *error);

#endif
