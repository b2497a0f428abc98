// A time limit, and an oracle that keeps to it however slow the one that it passes questions on to.
#ifndef ASKEW_DEADLINE_H
#define ASKEW_DEADLINE_H

#include "proto/oracle.h"

#include <stdint.h>

// Starts as {0}, which never passes.
typedef struct {
    uint64_t end_ns;
    bool passed; // as deadline_has_passed last found
    Oracle inner;
    size_t batch;
} Deadline;

bool deadline_has_passed(Deadline *deadline);

// It fails once the deadline has passed.
Oracle deadline_oracle(Deadline *deadline, Oracle inner);

#endif
