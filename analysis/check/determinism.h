// An oracle that passes questions on to another, and fails if that one returns two different answers to one activation.
#ifndef ASKEW_ANALYSIS_CHECK_DETERMINISM_H
#define ASKEW_ANALYSIS_CHECK_DETERMINISM_H

#include "proto/oracle.h"
#include "scheduler/model/random.h"

// Starts as {.inner = oracle}. It works for any number of robots.
typedef struct {
    Oracle inner;
    struct PastAnswer *past; // owned
    size_t past_count;
    Random random;
    bool contradicted; // two answers differed
} DeterminismGuard;

// The activations' algorithm must outlive the guard.
Oracle determinism_oracle(DeterminismGuard *guard);
void determinism_free(DeterminismGuard *guard);

// Repeats `count` past questions in random order: the first ones, the latest, and a sample of the others. Fails if an
// answer differs, or if the inner oracle fails.
bool determinism_ask_again(DeterminismGuard *guard, size_t count, Error *error);

#endif
