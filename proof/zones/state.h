// What is known of a configuration besides its zone.
#ifndef ASKEW_ZONES_STATE_H
#define ASKEW_ZONES_STATE_H

#include "proof/zones/zone.h"

// Where a vector points, seen along the gap. The gap itself is ZERO or AHEAD.
typedef enum { SIDE_ZERO, SIDE_AHEAD, SIDE_LEFT, SIDE_BEHIND, SIDE_RIGHT, SIDE_COUNT } Side;

// It has no padding, so its bytes may be compared. Each pair is by robot, but `cell` is by axis.
typedef struct {
    int16_t side[VECTOR_COUNT];
    int16_t cell[2];       // in which gap - axis lies
    int16_t twist;         // with two axes, the half turn in which x0 - x1 lies, from 0 for -360°
    int16_t light[2];      // as it is seen
    int16_t next_light[2]; // as it will be once the robot has computed
    int16_t mirrored[2];
    int16_t may_join[2]; // the other robot has just looked, and this one may look at the same instant
    int16_t rule[2];     // 1 + the index of the rule that made its pending move, or 0
    int16_t is_fresh[2]; // that is a go(k) other than approach, and nobody has moved or set out since
} Shape;

// Rising cuts from "< 0" to "< 360". Cell i lies between cuts i and i + 1.
typedef struct {
    Bound *items;
    int count;
} Cuts;

static inline bool shape_has_move(const Shape *shape, int robot) {
    return shape->side[MOVE_0 + robot] != SIDE_ZERO;
}

static inline bool shape_hides_light(const Shape *shape, int robot) {
    return shape->next_light[robot] != shape->light[robot];
}

static inline bool shape_is_idle(const Shape *shape, int robot) {
    return !shape_has_move(shape, robot) && !shape_hides_light(shape, robot);
}

// Every move is a multiple of the distance seen, so such robots never part.
static inline bool shape_is_gathered(const Shape *shape) {
    return shape->side[GAP] == SIDE_ZERO && !shape_has_move(shape, 0) && !shape_has_move(shape, 1);
}

// Of vector - gap. A vector that is zero is given the gap's direction.
static inline Interval side_interval(const Sample *sample, int side) {
    Angle none = {0}, half = whole_degrees(sample, 180);
    return side == SIDE_LEFT     ? open_interval(none, half)
           : side == SIDE_RIGHT  ? open_interval(angle_negated(half), none)
           : side == SIDE_BEHIND ? closed_interval(half, half)
                                 : closed_interval(none, none);
}

enum { TWIST_COUNT = 4 };

static inline Interval twist_interval(const Sample *sample, int twist) {
    return between_cuts(less_than(whole_degrees(sample, 180LL * (twist - 2))),
                        less_than(whole_degrees(sample, 180LL * (twist - 1))));
}

static inline Interval cell_interval(const Cuts *cuts, int cell) {
    return between_cuts(cuts->items[cell], cuts->items[cell + 1]);
}

#endif
