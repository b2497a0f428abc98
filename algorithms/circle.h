// The smallest circle around a set of points.
#ifndef ASKEW_CIRCLE_H
#define ASKEW_CIRCLE_H

#include "base/geometry.h"

typedef struct {
    Vec2 centre;
    double radius;
} Circle;

// Of `points` and the origin, where the robot itself is. Coordinates may be of any size that a snapshot has.
Circle enclosing_circle(const Vec2 *points, int count);

static inline double distance_between(Vec2 a, Vec2 b) {
    return vec_length(vec_sub(a, b));
}

#endif
