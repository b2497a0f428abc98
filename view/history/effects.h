// What each entry of a trace did, and a summary of that for a range of entries.
#ifndef ASKEW_VIEW_HISTORY_EFFECTS_H
#define ASKEW_VIEW_HISTORY_EFFECTS_H

#include "base/wide.h"

#include <stdint.h>

enum { HIGHLIGHT_MID_MOVE_LOOK = 1, HIGHLIGHT_PSEUDO_GATHERING = 2, HIGHLIGHT_FAULT = 4 };

// What one entry did.
typedef struct {
    WideVec shift;   // of the entry's robot
    Wide gap;        // see gap_of. Within a round it keeps its earlier value, since the round's moves are simultaneous
    float gap_log10; // -INFINITY for 0
    uint8_t highlights;
    bool is_same_step; // the same step of the model produced the entry before this one
} Effect;

// The combined effects of a range of entries. The numbers are values of gap_log10.
typedef struct {
    float low, high;
    float low_finite; // the lowest for a gap other than 0, or INFINITY if every gap is 0
    uint8_t highlights;
} EffectSummary;

#define EMPTY_EFFECT_SUMMARY ((EffectSummary){INFINITY, -INFINITY, INFINITY, 0})

static inline EffectSummary effect_summary_of(const Effect *effect) {
    float power = effect->gap_log10;
    return (EffectSummary){power, power, isfinite(power) ? power : INFINITY, effect->highlights};
}

static inline EffectSummary effect_summary_join(EffectSummary a, EffectSummary b) {
    return (EffectSummary){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high,
                           a.low_finite < b.low_finite ? a.low_finite : b.low_finite, a.highlights | b.highlights};
}

#endif
