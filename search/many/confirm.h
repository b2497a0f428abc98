// Plays a script as `askew run` would, and tests that its failure is the algorithm's and not the rounding's.
#ifndef ASKEW_MANY_CONFIRM_H
#define ASKEW_MANY_CONFIRM_H

#include "proto/oracle.h"
#include "search/many/repeat.h"

typedef enum {
    SHOWS_NOTHING,  // it is illegal, or not refuted by its loop's first chance to close or by `max_cycles`
    SHOWS_ROUNDING, // it is refuted, but might not be with exact numbers
    SHOWS_FAILURE
} Showing;

typedef struct {
    Showing shows;
    Outcome outcome;
    int64_t looks; // up to the verdict
    size_t steps;  // of the script's, before the loop, that were reached
    Repeat repeat; // of a loop
} Confirmation;

// Adds up the looks. Fails only as the oracle does.
bool script_confirm(const Scenario *script, Oracle oracle, Confirmation *confirmation, int64_t *looks, Error *error);

#endif
