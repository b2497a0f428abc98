// Plane geometry in degrees, from +, -, *, / and sqrt alone: IEEE 754 fixes those, so every machine gets the same
// bits. Stored traces depend on these bits. Do not change the order of an operation.
#ifndef ASKEW_GEOMETRY_H
#define ASKEW_GEOMETRY_H

#include "base/hints.h"

#include <math.h>
#include <stdbool.h>

#define RADIANS_PER_DEGREE 0.017453292519943295
#define DEGREES_PER_RADIAN 57.29577951308232

// A target this near a point, as a share of the move's length, is that point (exactness rule 3).
#define SNAP_SHARE 0x1p-40

// Directions this close, in radians, are not told apart (exactness rule 4).
#define DIRECTION_RESOLUTION 0x1p-44

typedef struct {
    double x, y;
} Vec2;

// (cos, sin), exact at quarter turns. Takes angles up to a few turns.
Vec2 unit_vector(double degrees);
// In [0, 360). A multiple of 90 only for a point on an axis; any other stays clear of the axes' resolution.
double vec_argument(Vec2 v);
// Free of overflow and underflow in between.
double vec_length(Vec2 v);

static inline bool vec_is_zero(Vec2 v) {
    return fabs(v.x) + fabs(v.y) == 0;
}

static inline double vec_reach(Vec2 v) {
    return fabs(v.x) > fabs(v.y) ? fabs(v.x) : fabs(v.y);
}

// vec_argument in a fraction of the time, to within this many degrees.
#define ROUGH_ARGUMENT_ERROR 0.1

static inline double vec_rough_argument(Vec2 v) {
    double x = fabs(v.x);
    double y = fabs(v.y);
    double ratio = (x < y ? x : y) / vec_reach(v);
    double off_axis = ratio * (59.02 - ratio * (10.22 + 3.8 * ratio));
    double in_quadrant = 45 + copysign(45 - off_axis, y - x);
    return 180 - copysign(90 + copysign(90 - in_quadrant, v.x), v.y);
}

static inline Vec2 vec_add(Vec2 a, Vec2 b) {
    return (Vec2){a.x + b.x, a.y + b.y};
}

static inline Vec2 vec_sub(Vec2 a, Vec2 b) {
    return (Vec2){a.x - b.x, a.y - b.y};
}

static inline Vec2 vec_scale(Vec2 v, double factor) {
    return (Vec2){v.x * factor, v.y * factor};
}

static inline double vec_dot(Vec2 a, Vec2 b) {
    return a.x * b.x + a.y * b.y;
}

// Turns `v` by the angle of the unit vector `turn`, or back by it.
static inline Vec2 vec_turn(Vec2 v, Vec2 turn) {
    return (Vec2){v.x * turn.x - v.y * turn.y, v.x * turn.y + v.y * turn.x};
}

static inline Vec2 vec_turn_back(Vec2 v, Vec2 turn) {
    return vec_turn(v, (Vec2){turn.x, -turn.y});
}

static inline Vec2 vec_rotate(Vec2 v, double degrees) {
    return vec_turn(v, unit_vector(degrees));
}

#endif
