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

// 0 seconds stand for no limit.
Deadline deadline_after(double seconds);
bool deadline_has_passed(Deadline *deadline);
// As deadline_after takes them: above 0 even once it has passed.
double deadline_seconds_left(const Deadline *deadline);

// It fails once the deadline has passed.
Oracle deadline_oracle(Deadline *deadline, Oracle inner);

#endif
