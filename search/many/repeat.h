// Measures how exactly one configuration repeats another, up to similarity.
#ifndef ASKEW_SEARCH_MANY_REPEAT_H
#define ASKEW_SEARCH_MANY_REPEAT_H

#include "scheduler/model/world.h"

typedef struct {
    double multiple, turn; // the similarity: its scale factor, and its rotation in degrees
    double error;          // the largest error in any gap, divided by the size of the configuration
    double relative_error; // the largest error in any gap, divided by that gap itself
} RepeatMeasure;

RepeatMeasure repeat_measure(const World *before, const World *after);

// Whether the two configurations differ by no more than rounding.
static inline bool repeat_is_exact(RepeatMeasure repeat) {
    return repeat.error <= 0x1p-43 && repeat.relative_error <= 0x1p-30;
}

#endif
