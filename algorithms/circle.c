// Grows a circle through two or three points by taking in the farthest point, until none is outside. Candidates are
// judged by the radius that they really need, so collinear, cocircular and nearly equal points do no harm.
#include "algorithms/circle.h"

#define ROUNDING 0x1p-48
enum { MOST_PIVOTS = 100 }; // a handful is usual; rounding alone could keep it going

typedef struct {
    Vec2 points[3];
    int count;
    Vec2 centre;
    double radius_squared;
} Support;

static double squared_distance(Vec2 a, Vec2 b) {
    return vec_dot(vec_sub(a, b), vec_sub(a, b));
}

static bool is_acute(Vec2 a, Vec2 b, Vec2 c) {
    return vec_dot(vec_sub(b, a), vec_sub(c, a)) > 0 && vec_dot(vec_sub(a, b), vec_sub(c, b)) > 0 &&
           vec_dot(vec_sub(a, c), vec_sub(b, c)) > 0;
}

// Not finite where rounding flattens the triangle.
static Vec2 circumcentre(Vec2 a, Vec2 b, Vec2 c) {
    Vec2 u = vec_sub(b, a);
    Vec2 v = vec_sub(c, a);
    Vec2 sum = vec_sub(vec_scale(v, vec_dot(u, u)), vec_scale(u, vec_dot(v, v)));
    return vec_add(a, vec_scale((Vec2){sum.y, -sum.x}, 0.5 / (u.x * v.y - u.y * v.x)));
}

static void keep_smaller(Support *best, Support candidate, const Support *old) {
    candidate.radius_squared = squared_distance(candidate.centre, candidate.points[0]);
    for (int i = 0; i < old->count; i++) {
        candidate.radius_squared = fmax(candidate.radius_squared, squared_distance(candidate.centre, old->points[i]));
    }
    if (candidate.radius_squared < best->radius_squared) {
        *best = candidate;
    }
}

static Support take_in(const Support *old, Vec2 outside) {
    Support best = {.radius_squared = INFINITY};
    for (int i = 0; i < old->count; i++) {
        Vec2 a = old->points[i];
        keep_smaller(&best, (Support){{outside, a}, 2, vec_scale(vec_add(outside, a), 0.5), 0}, old);
        for (int j = 0; j < i; j++) {
            Vec2 b = old->points[j];
            if (is_acute(outside, a, b)) {
                keep_smaller(&best, (Support){{outside, a, b}, 3, circumcentre(outside, a, b), 0}, old);
            }
        }
    }
    return best;
}

static Vec2 farthest_from(Vec2 centre, const Vec2 *points, int count, double shrink) {
    Vec2 farthest = {0, 0};
    double most = squared_distance(farthest, centre);
    for (int i = 0; i < count; i++) {
        Vec2 point = vec_scale(points[i], shrink);
        if (squared_distance(point, centre) > most) {
            farthest = point;
            most = squared_distance(point, centre);
        }
    }
    return farthest;
}

Circle enclosing_circle(const Vec2 *points, int count) {
    double reach = 0x1p-1020;
    for (int i = 0; i < count; i++) {
        reach = vec_reach(points[i]) > reach ? vec_reach(points[i]) : reach;
    }
    double unit = ldexp(1, ilogb(reach)); // in which squares and cubes stay in range
    Support support = {.count = 1};
    for (int pivots = 0; pivots < MOST_PIVOTS; pivots++) {
        Vec2 farthest = farthest_from(support.centre, points, count, 1 / unit);
        if (squared_distance(farthest, support.centre) <= support.radius_squared * (1 + ROUNDING)) {
            break;
        }
        support = take_in(&support, farthest);
    }
    return (Circle){vec_scale(support.centre, unit), sqrt(support.radius_squared) * unit};
}
