#include "proof/zones/cases.h"

#include "base/growth.h"

#include <stdlib.h>

void cases_add(Cases *cases, const Case *one) {
    cases->items = make_room(cases->items, cases->count, sizeof(Case));
    cases->items[cases->count++] = *one;
}

void cases_free(Cases *cases) {
    free(cases->items);
    *cases = (Cases){0};
}

static void replace(Cases *cases, Cases others) {
    cases_free(cases);
    *cases = others;
}

// The whole turns by which an interval may be shifted so that it meets a - b. None is left out.
typedef struct {
    int64_t first, last;
} Turns;

static Turns turns_that_meet(Sample *sample, const Zone *zone, int a, int b, Interval interval) {
    Bound reach_up = bound_sum(interval.upper, zone->bounds[b][a]);
    Bound reach_down = bound_sum(interval.lower, zone->bounds[a][b]);
    Turns turns = {1, -1};
    while (bound_shifted(reach_up, whole_degrees(sample, 360 * turns.first)).code <= 0) {
        turns.first++;
    }
    while (!surely_negative(sample, bound_shifted(reach_up, whole_degrees(sample, 360 * (turns.first - 1))))) {
        turns.first--;
    }
    turns.last = turns.first - 1;
    while (!surely_negative(sample, bound_shifted(reach_down, whole_degrees(sample, -360 * (turns.last + 1))))) {
        turns.last++;
    }
    return turns;
}

static Case *add_part(Cases *cases, Sample *sample, const Case *one, int a, int b, Interval interval) {
    cases_add(cases, one);
    Case *part = &cases->items[cases->count - 1];
    bool is_left = zone_confine(&part->zone, sample, a, b, interval);
    cases->count -= !is_left;
    return is_left ? part : NULL;
}

void cases_add_where(Cases *cases, Sample *sample, const Case *one, int a, int b, Interval interval) {
    Turns turns = turns_that_meet(sample, &one->zone, a, b, interval);
    for (int64_t turn = turns.first; turn <= turns.last; turn++) {
        add_part(cases, sample, one, a, b, interval_shifted(interval, whole_degrees(sample, 360 * turn)));
    }
}

static void add_all_where(Cases *cases, Sample *sample, const Cases *from, int a, int b, Interval interval) {
    for (size_t i = 0; i < from->count; i++) {
        cases_add_where(cases, sample, &from->items[i], a, b, interval);
    }
}

void cases_keep_where(Cases *cases, Sample *sample, int a, int b, Interval interval) {
    Cases kept = {0};
    add_all_where(&kept, sample, cases, a, b, interval);
    replace(cases, kept);
}

void cases_forget(Cases *cases, const Sample *sample, int a) {
    Angle half = whole_degrees(sample, 180);
    for (size_t i = 0; i < cases->count; i++) {
        zone_place(&cases->items[i].zone, a, EARLIER_GAP, (Interval){less_than(half), at_most(half)});
    }
}

// The sides of u from x, of the sum from x, and of u from the sum.
static const int SUMS[][3] = {{SIDE_AHEAD, SIDE_AHEAD, SIDE_AHEAD},
                              {SIDE_LEFT, SIDE_LEFT, SIDE_LEFT},
                              {SIDE_RIGHT, SIDE_RIGHT, SIDE_RIGHT},
                              {SIDE_BEHIND, SIDE_AHEAD, SIDE_BEHIND},
                              {SIDE_BEHIND, SIDE_BEHIND, SIDE_AHEAD}};

void cases_keep_sum(Cases *cases, Sample *sample, const bool *zero, int sum, int x, int u) {
    int zeros = zero[sum] + zero[x] + zero[u];
    if (zeros == 2) {
        cases_free(cases);
    } else if (zeros == 1 && zero[sum]) {
        cases_keep_where(cases, sample, u, x, side_interval(sample, SIDE_BEHIND));
    } else if (zeros == 1) {
        cases_keep_where(cases, sample, sum, zero[x] ? u : x, side_interval(sample, SIDE_AHEAD));
    } else if (zeros == 0) {
        Cases kept = {0};
        for (size_t way = 0; way < COUNT_OF(SUMS); way++) {
            Cases some = {0};
            add_all_where(&some, sample, cases, u, x, side_interval(sample, SUMS[way][0]));
            cases_keep_where(&some, sample, sum, x, side_interval(sample, SUMS[way][1]));
            add_all_where(&kept, sample, &some, u, sum, side_interval(sample, SUMS[way][2]));
            cases_free(&some);
        }
        replace(cases, kept);
    }
}

// Shifts the vector or axis, so that its difference to the gap lies in the interval itself.
static void add_sorted(Cases *cases, Sample *sample, const Case *one, int direction, int index, Interval interval) {
    bool is_axis = direction >= AXIS_0;
    int a = is_axis ? GAP : direction, b = is_axis ? direction : GAP;
    Turns turns = turns_that_meet(sample, &one->zone, a, b, interval);
    for (int64_t turn = turns.first; turn <= turns.last; turn++) {
        Angle shift = whole_degrees(sample, 360 * turn);
        Case *part = add_part(cases, sample, one, a, b, interval_shifted(interval, shift));
        if (part) {
            zone_shift(&part->zone, direction, is_axis ? shift : angle_negated(shift));
            *(is_axis ? &part->shape.cell[direction - AXIS_0] : &part->shape.side[direction]) = (int16_t)index;
            part->winding = direction == AXIS_0 ? shift : part->winding;
        }
    }
}

static void sort_by_side(Cases *cases, Sample *sample, int vector) {
    Cases sorted = {0};
    for (size_t i = 0; i < cases->count; i++) {
        for (int side = SIDE_AHEAD; side < SIDE_COUNT; side++) {
            add_sorted(&sorted, sample, &cases->items[i], vector, side, side_interval(sample, side));
        }
    }
    replace(cases, sorted);
}

static void sort_by_cell(Cases *cases, Sample *sample, int axis, const Cuts *cuts) {
    Cases sorted = {0};
    for (size_t i = 0; i < cases->count; i++) {
        for (int cell = 0; cell + 1 < cuts->count; cell++) {
            add_sorted(&sorted, sample, &cases->items[i], axis, cell, cell_interval(cuts, cell));
        }
    }
    replace(cases, sorted);
}

// Without it one zone would have to hold compasses that differ either way, and all that lies between.
static void sort_by_twist(Cases *cases, Sample *sample) {
    Cases sorted = {0};
    for (size_t i = 0; i < cases->count; i++) {
        for (int twist = 0; twist < TWIST_COUNT; twist++) {
            cases->items[i].shape.twist = (int16_t)twist;
            add_part(&sorted, sample, &cases->items[i], AXIS_0, AXIS_1, twist_interval(sample, twist));
        }
    }
    replace(cases, sorted);
}

void cases_sort(Cases *cases, Sample *sample, const bool *zero, const Cuts *cuts, int axes) {
    for (size_t i = 0; i < cases->count; i++) {
        Case *one = &cases->items[i];
        one->shape.side[GAP] = zero[GAP] ? SIDE_ZERO : SIDE_AHEAD;
        for (int direction = MOVE_0; direction < STATE_DIRECTIONS; direction++) {
            if (direction < VECTOR_COUNT ? zero[direction] : direction >= AXIS_0 + axes) {
                zone_assign(&one->zone, direction, GAP);
            }
            if (direction < VECTOR_COUNT) {
                one->shape.side[direction] = SIDE_ZERO;
            }
        }
    }
    for (int vector = MOVE_0; vector < VECTOR_COUNT; vector++) {
        if (!zero[vector]) {
            sort_by_side(cases, sample, vector);
        }
    }
    for (int axis = 0; axis < axes; axis++) {
        sort_by_cell(cases, sample, AXIS_0 + axis, &cuts[axis]);
    }
    if (axes == 2) {
        sort_by_twist(cases, sample);
    }
}
