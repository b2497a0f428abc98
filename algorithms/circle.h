// The smallest circle around a set of points.
#ifndef ASKEW_ALGORITHMS_CIRCLE_H
#define ASKEW_ALGORITHMS_CIRCLE_H

#include "base/geometry.h"

typedef struct {
    Vec2 centre;
    double radius;
} Circle;

// Returns the smallest circle around `points` and the origin, where the robot itself is. The coordinates may have any
// size that occurs in a snapshot.
Circle enclosing_circle(const Vec2 *points, int count);

static inline double distance_between(Vec2 a, Vec2 b) {
    return vec_length(vec_sub(a, b));
}

#endif
