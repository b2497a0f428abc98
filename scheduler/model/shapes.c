// A circle or a pattern may have any position, size and orientation. So the robots' positions are first normalised,
// with their mean at the origin and the farthest at distance 1, and can then be compared in doubles with a fixed
// tolerance. A circle is fitted by least squares. For a pattern, normalised likewise, only the rotation and the
// mirroring remain unknown. Some farthest robot must lie on a given farthest point of the pattern, which leaves few
// rotations to try.
#include "scheduler/model/shapes.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

NOINLINE bool are_within_eps(const World *world, bool all_pairs) {
    assert(world->scenario->converge > 0);
    const Point *origin = &first_counted_robot(world)->position;
    Wide eps = wide(world->scenario->converge, 0);
    WideVec *points = reallocate(NULL, 2 * (size_t)world->count, sizeof(WideVec));
    int count = 0;
    bool near = true;
    for (int i = 0; near && i < 2 * world->count; i++) {
        const Robot *robot = &world->robots[i / 2];
        if (counts_for_verdict(world, robot) && (i % 2 == 0 || robot_has_move_pending(robot))) {
            points[count] = point_difference(i % 2 ? &robot->target : &robot->position, origin);
            near = !wide_less(eps, widevec_length(points[count++]));
        }
    }
    for (int i = 0; near && all_pairs && i < count; i++) {
        for (int j = 0; near && j < i; j++) {
            near = !wide_less(eps, widevec_length(widevec_sub(points[i], points[j])));
        }
    }
    free(points);
    return near;
}

// Translates and scales the points so that their mean is the origin and the farthest is at distance 1. Returns false if
// they all coincide.
static bool normalise(const WideVec *points, int count, Vec2 *normal) {
    WideVec mean = {{0, 0}, 0};
    for (int i = 0; i < count; i++) {
        mean = widevec_add(mean, widevec_divide(widevec_sub(points[i], points[0]), wide(count, 0)));
    }
    Wide radius = {0, 0};
    for (int i = 0; i < count; i++) {
        radius = wide_max(radius, widevec_length(widevec_sub(widevec_sub(points[i], points[0]), mean)));
    }
    for (int i = 0; radius.value > 0 && i < count; i++) {
        normal[i] = widevec_to_vec(widevec_divide(widevec_sub(widevec_sub(points[i], points[0]), mean), radius));
    }
    return radius.value > 0;
}

static bool are_apart(const Vec2 *points, int count, double tolerance) {
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < i; j++) {
            if (vec_length(vec_sub(points[i], points[j])) <= tolerance) {
                return false;
            }
        }
    }
    return true;
}

// The points must be normalised. Three or more that are within the tolerance of a line are not on a circle.
static bool are_on_circle(const Vec2 *points, int count, double tolerance) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    Vec2 moment = {0, 0};
    for (const Vec2 *p = points; p < points + count; p++) {
        xx += p->x * p->x;
        xy += p->x * p->y;
        yy += p->y * p->y;
        moment = vec_add(moment, vec_scale(*p, vec_dot(*p, *p) / 2));
    }
    double determinant = xx * yy - xy * xy;
    if (determinant <= (xx + yy) * count * tolerance * tolerance) {
        return count < 3;
    }
    Vec2 centre = {(moment.x * yy - moment.y * xy) / determinant, (moment.y * xx - moment.x * xy) / determinant};
    double radius = sqrt(vec_dot(centre, centre) + (xx + yy) / count);
    for (const Vec2 *p = points; p < points + count; p++) {
        if (fabs(vec_length(vec_sub(*p, centre)) - radius) > tolerance) {
            return false;
        }
    }
    return true;
}

// Whether each point, rotated by `turn`, is within the tolerance of the nearest pattern point that is still free. It
// reorders `pattern_points`.
static bool match_rotated(const Vec2 *points, Vec2 *pattern_points, int count, Vec2 turn, double tolerance) {
    for (int i = 0; i < count; i++) {
        Vec2 point = vec_turn(points[i], turn);
        int nearest = i;
        for (int j = i; j < count; j++) {
            nearest =
                vec_max_norm(vec_sub(pattern_points[j], point)) < vec_max_norm(vec_sub(pattern_points[nearest], point))
                    ? j
                    : nearest;
        }
        Vec2 match = pattern_points[nearest];
        if (vec_length(vec_sub(match, point)) > tolerance) {
            return false;
        }
        pattern_points[nearest] = pattern_points[i];
        pattern_points[i] = match;
    }
    return true;
}

// Tries each rotation that puts one of the farthest robots on `anchor`, first for the pattern and then for its mirror
// image.
static bool match_pattern(const Vec2 *points, Vec2 *pattern_points, int count, double tolerance) {
    Vec2 anchor = {0, 0};
    for (int i = 0; i < count; i++) {
        anchor = vec_length(pattern_points[i]) > vec_length(anchor) ? pattern_points[i] : anchor;
    }
    for (int mirror = 0; mirror < 2; mirror++) {
        for (int i = 0; i < count; i++) {
            double length = vec_length(points[i]);
            if (length >= 1 - tolerance &&
                match_rotated(points, pattern_points, count, vec_scale(vec_turn_back(anchor, points[i]), 1 / length),
                              tolerance)) {
                return true;
            }
        }
        anchor.y = -anchor.y;
        for (int i = 0; i < count; i++) {
            pattern_points[i].y = -pattern_points[i].y;
        }
    }
    return false;
}

static bool form_pattern(const Vec2 *points, const Vec2 *pattern, int count, double tolerance) {
    WideVec *given = allocate((size_t)count, sizeof(WideVec));
    Vec2 *pattern_points = allocate((size_t)count, sizeof(Vec2));
    for (int i = 0; i < count; i++) {
        given[i] = widevec(pattern[i], 0);
    }
    bool matches = normalise(given, count, pattern_points) && match_pattern(points, pattern_points, count, tolerance);
    free(given);
    free(pattern_points);
    return matches;
}

// Robots that do not count for the verdict need not be seen, but they can hide others.
static bool sees_all_others(const World *world, int self, WideVec *gaps, bool *hidden) {
    double radius = world->scenario->visibility;
    for (int i = 0; i < world->count; i++) {
        gaps[i] = point_difference(&world->robots[i].position, &world->robots[self].position);
    }
    find_hidden(gaps, world->count, hidden);
    for (int i = 0; i < world->count; i++) {
        bool is_far = radius > 0 && wide_less(wide(radius, 0), widevec_length(gaps[i]));
        if (i != self && counts_for_verdict(world, &world->robots[i]) &&
            (hidden[i] || is_far || vec_is_zero(gaps[i].value))) {
            return false;
        }
    }
    return true;
}

static bool see_each_other(const World *world, WideVec *gaps) {
    bool *hidden = allocate((size_t)world->count, sizeof(bool));
    bool all_see = true;
    for (int i = 0; all_see && i < world->count; i++) {
        all_see = !counts_for_verdict(world, &world->robots[i]) || sees_all_others(world, i, gaps, hidden);
    }
    free(hidden);
    return all_see;
}

static bool are_distinct(const World *world) {
    for (const Robot *a = world->robots; a < world->robots + world->count; a++) {
        for (const Robot *b = world->robots; b < a; b++) {
            if (counts_for_verdict(world, a) && counts_for_verdict(world, b) &&
                point_equal(&a->position, &b->position)) {
                return false;
            }
        }
    }
    return true;
}

// A pattern has a point for every robot, so faulty robots count for it too.
static ShapeState circle_or_pattern_state(const World *world, WideVec *gaps, Vec2 *points) {
    const Scenario *scenario = world->scenario;
    int count = 0;
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (scenario->goal == GOAL_PATTERN || counts_for_verdict(world, robot)) {
            gaps[count++] = point_difference(&robot->position, &first_counted_robot(world)->position);
        }
    }
    double tolerance = 2 * shape_tolerance(scenario->goal); // the normalised width is 2
    if (!normalise(gaps, count, points)) {
        return count == 1 ? SHAPE_FORMED : SHAPE_MISSED;
    }
    if (scenario->goal == GOAL_PATTERN) {
        return form_pattern(points, scenario->pattern, count, tolerance) ? SHAPE_FORMED : SHAPE_MISSED;
    }
    if (!are_apart(points, count, tolerance)) {
        return are_distinct(world) && (count == 3 || are_on_circle(points, count, tolerance)) ? SHAPE_UNDECIDABLE
                                                                                              : SHAPE_MISSED;
    }
    return are_on_circle(points, count, tolerance) ? SHAPE_FORMED : SHAPE_MISSED;
}

NOINLINE ShapeState shape_state(const World *world) {
    assert(shape_tolerance(world->scenario->goal) > 0);
    WideVec *gaps = allocate((size_t)world->count, sizeof(WideVec));
    Vec2 *points = allocate((size_t)world->count, sizeof(Vec2));
    ShapeState state = world->scenario->goal != GOAL_MUTUAL_VISIBILITY ? circle_or_pattern_state(world, gaps, points)
                       : see_each_other(world, gaps)                   ? SHAPE_FORMED
                                                                       : SHAPE_MISSED;
    free(gaps);
    free(points);
    return state;
}
