// How exactly one configuration repeats another, up to similarity. The model's own test of a loop is looser: it
// measures errors against the distance travelled, and so can pass a small gap that closes slowly beside large ones.
#ifndef ASKEW_MANY_REPEAT_H
#define ASKEW_MANY_REPEAT_H

#include "scheduler/model/world.h"

typedef struct {
    double multiple, turn; // the similarity; the turn is in degrees
    double error;          // of any gap between positions and pending targets, as a share of the widest
    double own_error;      // the same, as a share of that gap itself
} Repeat;

Repeat repeat_measure(const World *before, const World *after);

// Only rounding tells the two apart.
static inline bool repeat_is_exact(Repeat repeat) {
    return repeat.error <= 0x1p-43 && repeat.own_error <= 0x1p-30;
}

#endif
