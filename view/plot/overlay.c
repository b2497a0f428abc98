#include "view/plot/overlay.h"

#include "scheduler/model/sight.h"
#include "view/history/gap.h"

enum { MAX_ROBOTS_WITH_SIGHT_LINES = 200 };

bool overlay_has_sight_lines(const Scenario *scenario) {
    return scenario->robot_count <= MAX_ROBOTS_WITH_SIGHT_LINES && (scenario->visibility > 0 || scenario->obstruction);
}

int overlay_sight_lines(World *world, SightLine lines[MAX_SIGHT_LINES]) {
    if (!overlay_has_sight_lines(world->scenario)) {
        return -1;
    }
    int count = 0;
    for (int robot = 0; robot < world->count; robot++) {
        sight_observe(world, robot);
        for (int i = 0; i < world->observation.activation.count; i++) {
            if (count == MAX_SIGHT_LINES) {
                return -1;
            }
            lines[count] = (SightLine){robot, world->observation.seen_robots[i]};
            count += lines[count].to > robot;
        }
    }
    return count;
}

// Uses the circle through three robots that are far apart: the first one, the one farthest from it, and the one
// farthest from the line through those two.
bool overlay_circle(const World *world, const Point *origin, WideVec *centre, Wide *radius) {
    if (world->scenario->goal != GOAL_CIRCLE || world->summary.outcome != OUTCOME_REACHED || world->correct < 3) {
        return false;
    }
    const Point *first = &world->robots[first_correct_robot(world)].position;
    Wide unit = gap_of(world);
    Vec2 points[MAX_ROBOTS] = {0};
    Vec2 far = {0, 0};
    Vec2 aside = {0, 0};
    for (int i = 0; i < world->count; i++) {
        if (counts_for_verdict(world, &world->robots[i])) {
            points[i] = widevec_to_vec(widevec_divide(point_difference(&world->robots[i].position, first), unit));
            far = vec_length(points[i]) > vec_length(far) ? points[i] : far;
        }
    }
    for (int i = 0; i < world->count; i++) {
        Vec2 turned = vec_turn_back(points[i], vec_scale(far, 1 / vec_dot(far, far)));
        aside = fabs(turned.y) > fabs(aside.y) ? turned : aside;
    }
    Vec2 middle = vec_turn((Vec2){0.5, (vec_dot(aside, aside) - aside.x) / (2 * aside.y)}, far);
    WideVec from_first = widevec_scale(widevec(middle, 0), unit);
    *centre = widevec_add(point_difference(first, origin), from_first);
    *radius = widevec_length(from_first);
    return true;
}
