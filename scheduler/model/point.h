// An exact point of the plane (exactness rule 1).
#ifndef ASKEW_SCHEDULER_MODEL_POINT_H
#define ASKEW_SCHEDULER_MODEL_POINT_H

#include "base/memory.h"
#include "scheduler/model/exact.h"

#include <stdlib.h>

// Initialise it as {0}, which is the point (0, 0). It may own memory, so copy it with point_set and not by assignment.
typedef struct {
    Exact x, y;
} Point;

static inline void point_free(Point *point) {
    exact_free(&point->x);
    exact_free(&point->y);
}

static inline void point_set(Point *point, const Point *value) {
    exact_set(&point->x, &value->x);
    exact_set(&point->y, &value->y);
}

// This and points_free accept NULL.
static inline Point *points_copy(const Point *points, int count) {
    Point *copy = points ? allocate((size_t)count, sizeof(Point)) : NULL;
    for (int i = 0; points && i < count; i++) {
        point_set(&copy[i], &points[i]);
    }
    return copy;
}

static inline void points_free(Point *points, int count) {
    for (int i = 0; points && i < count; i++) {
        point_free(&points[i]);
    }
    free(points);
}

static inline void point_place(Point *point, Vec2 at) {
    const Exact zero = {0};
    exact_add(&point->x, &zero, (Wide){at.x, 0});
    exact_add(&point->y, &zero, (Wide){at.y, 0});
}

// `sum` may be the same point as `base`.
static inline void point_add(Point *sum, const Point *base, WideVec displacement) {
    exact_add(&sum->x, &base->x, (Wide){displacement.value.x, displacement.exp2});
    exact_add(&sum->y, &base->y, (Wide){displacement.value.y, displacement.exp2});
}

// Returns a - b, rounded to 53 bits. It is zero only if they are the same point.
static inline WideVec point_difference(const Point *a, const Point *b) {
    Wide x = exact_difference(&a->x, &b->x);
    Wide y = exact_difference(&a->y, &b->y);
    return UNLIKELY(x.exp2 || y.exp2) ? widevec_from_parts(x, y) : (WideVec){{x.value, y.value}, 0};
}

static inline bool point_equal(const Point *a, const Point *b) {
    return exact_equal(&a->x, &b->x) && exact_equal(&a->y, &b->y);
}

// Rounds the coordinates to 53 bits.
static inline void point_round(const Point *point, Wide *x, Wide *y) {
    const Exact zero = {0};
    *x = exact_difference(&point->x, &zero);
    *y = exact_difference(&point->y, &zero);
}

#endif
