#include "proof/line/tails.h"

const SpanEnds SPAN_ENDS[LINE_TAILS] = {[TAIL_SPAN] = {0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}};

static int tails_with_cuts(const LineState *state) {
    int last = line_last_place(state);
    return TAIL_SPAN + last * (last + 1) / 2;
}

int line_tail_count(const LineModel *model, const LineState *state) {
    return model->rigid ? TAIL_WHOLE + 1 : tails_with_cuts(state);
}

unsigned line_tail_events(int tail) {
    return 1U << LOOK_OF_0 | 1U << LOOK_OF_1 | (unsigned)(tail != TAIL_WHOLE) << CUT_MOVE |
           (unsigned)(tail == TAIL_OUTWARD) << OUTWARD_LOOK;
}

// A bit for each point at either end.
typedef struct {
    unsigned low, high;
} EndPoints;

// Gives the number of tails.
static int find_end_points(const LineState *state, EndPoints ends[LINE_TAILS]) {
    unsigned up_to[LINE_POINTS] = {0};
    for (int point = 0; point < LINE_POINTS; point++) {
        up_to[state->place[point]] |= 1U << point;
    }
    for (int place = 1; place < LINE_POINTS; place++) {
        up_to[place] |= up_to[place - 1];
    }
    for (int tail = TAIL_SPAN; tail < LINE_TAILS; tail++) {
        ends[tail] = (EndPoints){up_to[SPAN_ENDS[tail].low], up_to[LINE_POINTS - 1] ^ up_to[SPAN_ENDS[tail].high - 1]};
    }
    return tails_with_cuts(state);
}

// The points that this step cannot leave at one end, given those that were at that end and those at the opposite one.
// All points are by now so near [A, B] that a move of delta, or a part of the way to the opposite end, leaves an end.
static unsigned kept_from_end(unsigned here, unsigned opposite, const LineStep *step) {
    const unsigned robots = 1U << 0 | 1U << 1;
    unsigned mover = step->changed & robots;
    if (!mover) {
        return opposite & robots ? step->between : 0;
    }
    bool is_cut = step->events >> CUT_MOVE & 1;
    return (here & mover << TARGET) || (!is_cut && (here & mover)) ? 0 : step->changed;
}

// A point that the step leaves alone stays as it is.
static uint8_t span_tails_after(EndPoints before, const LineStep *step, const EndPoints *ends, int tail_count) {
    unsigned same = ~(unsigned)step->changed;
    unsigned not_low = kept_from_end(before.low, before.high, step);
    unsigned not_high = kept_from_end(before.high, before.low, step);
    unsigned tails = 0;
    for (int tail = TAIL_SPAN; tail < tail_count; tail++) {
        bool may_follow = (ends[tail].low & (same | not_low)) == (before.low & same) &&
                          (ends[tail].high & (same | not_high)) == (before.high & same);
        tails |= (unsigned)may_follow << tail;
    }
    return (uint8_t)tails;
}

NextTails line_next_tails(const LineState *from, const LineStep *step) {
    NextTails next = {{[TAIL_WHOLE] = line_whole_tail_after(step), [TAIL_OUTWARD] = 1 << TAIL_OUTWARD}};
    EndPoints before[LINE_TAILS], after[LINE_TAILS];
    int count_before = find_end_points(from, before);
    int count_after = find_end_points(&step->to, after);
    for (int tail = TAIL_SPAN; tail < count_before && !(step->events >> OUTWARD_LOOK & 1); tail++) {
        next.after[tail] = span_tails_after(before[tail], step, after, count_after);
    }
    return next;
}
