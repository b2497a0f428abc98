#include "analysis/check/many_phrases.h"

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

RobotSet robots_at(const World *world, const Point *point) {
    RobotSet robots = 0;
    for (int i = 0; i < world->count; i++) {
        robots |= (RobotSet)point_equal(&world->robots[i].position, point) << i;
    }
    return robots;
}

RobotSet robots_in_range(const World *world, int robot) {
    RobotSet robots = 0;
    for (int i = 0; i < world->count; i++) {
        double distance = vec_length(gap_between(&world->robots[robot].position, &world->robots[i].position));
        robots |= (RobotSet)(counts_for_verdict(world, &world->robots[i]) && distance <= world->scenario->visibility)
                  << i;
    }
    return robots;
}

void phrase_add_configuration(Text *out, const World *world) {
    for (int i = 0; i < world->count; i++) {
        RobotSet stack = robots_at(world, &world->robots[i].position);
        if (__builtin_ctz(stack) == i) {
            text_add(out, i ? "; " : "");
            phrase_add_robots(out, stack);
            text_add(out, " at ");
            phrase_add_point(out, world, &world->robots[i].position);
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
