// The ways in which an execution that never gathers could go on for ever. From some step on it is in one of these:
//   TAIL_WHOLE    no move is cut;
//   TAIL_OUTWARD  moves are cut, and robots aim outward, again and again;
//   TAIL_SPAN...  moves are cut again and again, and nobody aims outward. The span of the four points then falls to a
//                 limit [A, B] with A < B, and there is one such tail for each choice of the points at its ends.
#ifndef ASKEW_LINE_TAILS_H
#define ASKEW_LINE_TAILS_H

#include "proof/line/steps.h"

enum { TAIL_WHOLE, TAIL_OUTWARD, TAIL_SPAN, LINE_TAILS = TAIL_SPAN + 6 };

// Places up to `low` are at or left of A, and places from `high` on are at or right of B.
typedef struct {
    int low, high;
} SpanEnds;

extern const SpanEnds SPAN_ENDS[LINE_TAILS];

// How many tails, from the first on, a state can be in.
int line_tail_count(const LineModel *model, const LineState *state);
// A bit for each LineEvent that never ceases in this tail.
unsigned line_tail_events(int tail);

// For each tail, a bit for each tail that can follow it.
typedef struct {
    uint8_t after[LINE_TAILS];
} NextTails;

NextTails line_next_tails(const LineState *from, const LineStep *step);

static inline uint8_t line_whole_tail_after(const LineStep *step) {
    return step->events >> CUT_MOVE & 1 ? 0 : 1 << TAIL_WHOLE;
}

#endif
