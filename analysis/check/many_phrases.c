#include "analysis/check/many_phrases.h"

#include "base/tuning.h"

#include <assert.h>

void phrase_add_robots(Text *out, RobotSet robots) {
    assert(robots);
    text_add(out, robots & (robots - 1) ? "robots " : "robot ");
    while (robots) {
        text_printf(out, "%d", __builtin_ctz(robots));
        robots &= robots - 1;
        text_add(out, !robots ? "" : robots & (robots - 1) ? ", " : " and ");
    }
}

// A coordinate that is only rounding noise is written as 0.
void phrase_add_point(Text *out, const World *world, const Point *point) {
    Layout layout = layout_of_all(world);
    Vec2 at = gap_between(&(Point){0}, point);
    double noise = DIRECTION_RESOLUTION * fmax(vec_max_norm(at), layout_diameter(&layout));
    text_printf(out, "(%.6g, %.6g)", fabs(at.x) > noise ? at.x : 0, fabs(at.y) > noise ? at.y : 0);
}

RobotSet robots_in_range(const World *world, int robot) {
    RobotSet robots = 0;
    for (int i = 0; i < world->count; i++) {
        double distance = vec_length(gap_between(&world->robots[robot].position, &world->robots[i].position));
        robots |= (RobotSet)(distance <= world->scenario->visibility) << i;
    }
    return robots;
}

// Returns the distance between the points if it is above 0 but tiny beside the widest configuration so far, and
// otherwise 0.
static double near_miss(const World *world, const Point *a, const Point *b) {
    Layout layout = layout_of_all(world);
    double miss = vec_length(gap_between(a, b));
    return miss < TOLD_NEAR_MISS * fmax(layout_diameter(&layout), wide_to_double(world->summary.largest_gap)) ? miss
                                                                                                              : 0;
}

// Of several points near by, only the first is told.
static void tell_near_target(const World *world, int index, Text *out) {
    const Point *target = &world->robots[index].target;
    for (int i = 0; i < 2 * world->count; i++) {
        const Robot *other = &world->robots[i / 2];
        double miss = i / 2 == index || (i % 2 && !robot_has_move_pending(other))
                          ? 0
                          : near_miss(world, target, i % 2 ? &other->target : &other->position);
        if (miss > 0) {
            text_printf(out, ", which misses the %s of robot %d by %.2g", i % 2 ? "target" : "place", i / 2, miss);
            return;
        }
    }
}

static void tell_near_robot(const World *world, int index, Text *out) {
    for (int i = 0; i < index; i++) {
        double miss = near_miss(world, &world->robots[i].position, &world->robots[index].position);
        if (miss > 0) {
            text_printf(out, ", only %.2g from robot %d", miss, i);
            return;
        }
    }
}

void phrase_add_configuration(Text *out, const World *world) {
    for (int i = 0; i < world->count; i++) {
        RobotSet stack = robots_at(world, &world->robots[i].position);
        if (__builtin_ctz(stack) == i) {
            text_add(out, i ? "; " : "");
            phrase_add_robots(out, stack);
            text_add(out, " at ");
            phrase_add_point(out, world, &world->robots[i].position);
            tell_near_robot(world, i, out);
        }
    }
    for (int i = 0; world->scenario->colors > 1 && i < world->count; i++) {
        text_printf(out, i ? ", %d" : "; lights %d", world->robots[i].light);
    }
    for (int i = 0; i < world->count; i++) {
        if (robot_has_move_pending(&world->robots[i])) {
            text_printf(out, "; robot %d is bound for ", i);
            phrase_add_point(out, world, &world->robots[i].target);
        }
    }
}

static void tell_frame(const World *world, int index, Text *out) {
    const Robot *robot = &world->robots[index];
    bool mirrored = world->scenario->robots[index].mirrored;
    if (robot->deviation != 0) {
        text_printf(out, ", its frame turned by %.6g°", robot->deviation);
    }
    text_add(out, mirrored ? ", left-handed" : "");
    if (robot->scale != 1) {
        text_printf(out, ", with lengths scaled by %.4g", robot->scale);
    }
    text_add(out, robot->deviation != 0 || mirrored || robot->scale != 1 ? "," : "");
}

static void tell_sight(const World *world, int index, Text *out) {
    const Observation *observation = observation_of(world, index);
    RobotSet seen = 0;
    for (int i = 0; i < observation->activation.count; i++) {
        seen |= robots_at(world, &world->robots[observation->seen_robots[i]].position);
    }
    seen &= ~(1U << index);
    if ((seen | robots_at(world, &world->robots[index].position)) == set_of_first(world->count)) {
        text_add(out, " looks");
    } else if (seen) {
        text_add(out, " sees only ");
        phrase_add_robots(out, seen);
    } else {
        text_add(out, " sees nobody");
    }
}

void phrase_add_look(Text *out, const World *world, int index) {
    const Robot *robot = &world->robots[index];
    tell_frame(world, index, out);
    tell_sight(world, index, out);
    text_add(out, robot->stays ? ", and will stay" : ", and will go to ");
    if (!robot->stays) {
        RobotSet there = robots_at(world, &robot->target);
        phrase_add_point(out, world, &robot->target);
        text_add(out, there ? ", the place of " : "");
        if (there) {
            phrase_add_robots(out, there);
        }
        tell_near_target(world, index, out);
    }
    if (robot->answer.state[0]) {
        text_printf(out, " [%s]", excerpt(robot->answer.state).text);
    }
}

void phrase_add_collision(Text *out, const World *world) {
    const Collision *collision = &world->collision;
    Point place = {0};
    point_add(&place, &world->robots[collision->robot].position, collision->place);
    text_add(out, "Two robots have touched: ");
    phrase_add_robots(out, 1U << collision->robot | 1U << collision->other);
    text_add(out, ", at ");
    phrase_add_point(out, world, &place);
    text_add(out, ".\n");
    point_free(&place);
}
