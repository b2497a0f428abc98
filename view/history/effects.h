// What each entry of a trace did, and the same for a long stretch of them at a glance.
#ifndef ASKEW_EFFECTS_H
#define ASKEW_EFFECTS_H

#include "base/wide.h"

#include <stdint.h>

enum { HIGHLIGHT_MID_MOVE_LOOK = 1, HIGHLIGHT_PSEUDO_GATHERING = 2, HIGHLIGHT_FAULT = 4 };

// What one entry did.
typedef struct {
    WideVec shift;   // of the entry's robot
    Wide gap;        // see gap_of; within a round, what it was before, since those moves are simultaneous
    float gap_log10; // -INFINITY for 0
    uint8_t highlights;
    bool follows; // from the same step as the entry before it
} Effect;

// Of some effects together. The numbers are values of gap_log10.
typedef struct {
    float low, high;
    float least_finite; // INFINITY where every gap is 0
    uint8_t highlights;
} Span;

#define EMPTY_SPAN ((Span){INFINITY, -INFINITY, INFINITY, 0})

static inline Span span_of(const Effect *effect) {
    float power = effect->gap_log10;
    return (Span){power, power, isfinite(power) ? power : INFINITY, effect->highlights};
}

static inline Span span_join(Span a, Span b) {
    return (Span){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high,
                  a.least_finite < b.least_finite ? a.least_finite : b.least_finite, a.highlights | b.highlights};
}

#endif
