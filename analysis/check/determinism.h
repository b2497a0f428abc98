// An oracle that passes questions on to another, and fails if that one gives two answers to one activation.
#ifndef ASKEW_DETERMINISM_H
#define ASKEW_DETERMINISM_H

#include "proto/oracle.h"
#include "scheduler/model/random.h"

// Starts as {.inner = oracle}. It serves any number of robots.
typedef struct {
    Oracle inner;
    struct PastAnswer *past; // owned
    size_t past_count;
    Random random;
    bool contradicted; // that is why it failed
} DeterminismGuard;

// The activations' algorithm must outlive the guard.
Oracle determinism_oracle(DeterminismGuard *guard);
void determinism_free(DeterminismGuard *guard);

// Asks again, in another order: the first questions, the latest, and a sample of the others.
bool determinism_ask_again(DeterminismGuard *guard, size_t count, Error *error);

#endif
