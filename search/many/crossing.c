#include "search/many/crossing.h"

#include "scheduler/model/legality.h"
#include "search/many/layout.h"
#include "search/plane.h"

// Two robots, as seen from the first: where the second is, and what is left of each one's move.
typedef struct {
    Vec2 gap, first_way, second_way;
} Paths;

static Paths paths_of(const Robot *first, const Robot *second) {
    return (Paths){gap_between(&first->position, &second->position),
                   gap_between(&first->position, robot_destination(first)),
                   gap_between(&second->position, robot_destination(second))};
}

// The shares of their ways after which the two are on each other's paths. False if those do not cross.
static bool find_crossing(Paths paths, double *first, double *second) {
    double skew = vec_cross(paths.first_way, paths.second_way);
    if (!(fabs(skew) > 0x1p-10 * vec_length(paths.first_way) * vec_length(paths.second_way))) {
        return false;
    }
    *first = vec_cross(paths.gap, paths.second_way) / skew;
    *second = vec_cross(paths.gap, paths.first_way) / skew;
    return fmin(*first, *second) > 0x1p-10 && fmax(*first, *second) < 1 - 0x1p-10;
}

static bool can_collide(const World *world, int a, int b) {
    return a != b && !world->robots[a].byzantine && !world->robots[b].byzantine;
}

// The moves of a round take one time, so there the first robot is slowed by a cut.
static bool steps_for(const World *world, int a, int b, Step steps[CROSSING_STEPS]) {
    const Robot *robot = &world->robots[a];
    double first;
    double second;
    if (!can_collide(world, a, b) || !find_crossing(paths_of(robot, &world->robots[b]), &first, &second)) {
        return false;
    }
    steps[1] = (Step){.kind = STEP_STOP, .robot = b, .fraction = 1};
    if (timing_is_asynchronous(world->scenario->timing)) {
        steps[0] = (Step){.kind = STEP_MOVE, .robot = a, .fraction = robot->fraction + (1 - robot->fraction) * first};
        return true;
    }
    steps[0] = (Step){.kind = STEP_STOP, .robot = a, .fraction = first / second};
    return first < second && steps[0].fraction >= earliest_stop(world, robot);
}

int crossing_steps(const World *world, Step steps[CROSSING_STEPS]) {
    for (int a = 0; a < world->count; a++) {
        for (int b = 0; robot_has_move_pending(&world->robots[a]) && b < world->count; b++) {
            if (steps_for(world, a, b, steps)) {
                return CROSSING_STEPS;
            }
        }
    }
    return 0;
}

static double distance_to_path(Vec2 point, Vec2 way) {
    double along = vec_is_zero(way) ? 0 : clamp(vec_ratio(point, way).x, 0, 1);
    return vec_length(vec_sub(point, vec_scale(way, along)));
}

double crossing_clearance(const World *world) {
    double least = 1;
    for (int a = 0; a < world->count; a++) {
        for (int b = 0; robot_has_move_pending(&world->robots[a]) && b < world->count; b++) {
            Paths paths = paths_of(&world->robots[a], &world->robots[b]);
            double nearest = fmin(distance_to_path(paths.gap, paths.first_way),
                                  distance_to_path(vec_add(paths.gap, paths.second_way), paths.first_way));
            least = can_collide(world, a, b) ? fmin(least, nearest / vec_length(paths.gap)) : least;
        }
    }
    return least;
}
