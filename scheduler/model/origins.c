#include "scheduler/model/origins.h"

static Exact *coordinate(Point *point, int axis) {
    return axis ? &point->y : &point->x;
}

// Makes `number` a new origin, and measures from it every nearby coordinate on this axis that the world holds.
static void move_origin(World *world, const Exact *number, int axis) {
    Exact old_form = {0};
    Exact at_origin = {0};
    exact_set(&old_form, number);
    exact_make_origin(&at_origin, number);
    for (Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        exact_share_origin(coordinate(&robot->position, axis), &old_form, &at_origin);
        exact_share_origin(coordinate(&robot->start, axis), &old_form, &at_origin);
        exact_share_origin(coordinate(&robot->target, axis), &old_form, &at_origin);
        for (int i = 0; robot->saved_observation && i < robot->saved_observation->activation.count; i++) {
            exact_share_origin(coordinate(&robot->saved_observation->positions[i], axis), &old_form, &at_origin);
        }
    }
    exact_free(&old_form);
    exact_free(&at_origin);
}

NOINLINE void shorten_positions(World *world, Robot *robot) {
    for (int axis = 0; axis < 2; axis++) {
        if (exact_needs_origin(coordinate(&robot->position, axis))) {
            move_origin(world, coordinate(&robot->position, axis), axis);
        }
    }
}
