#include "search/many/repeat.h"

#include "search/many/layout.h"
#include "search/plane.h"

static const Point *point_of(const World *world, int index) {
    const Robot *robot = &world->robots[index / 2];
    return index % 2 ? robot_destination(robot) : &robot->position;
}

static Vec2 gap_of(const World *world, int a, int b) {
    return gap_between(point_of(world, a), point_of(world, b));
}

Repeat repeat_measure(const World *before, const World *after) {
    int points = 2 * after->count;
    int farthest = 0;
    for (int i = 1; i < points; i++) {
        farthest = vec_reach(gap_of(before, 0, i)) > vec_reach(gap_of(before, 0, farthest)) ? i : farthest;
    }
    Vec2 base = gap_of(before, 0, farthest);
    Vec2 ratio = vec_is_zero(base) ? (Vec2){1, 0} : vec_ratio(gap_of(after, 0, farthest), base);
    Repeat repeat = {vec_length(ratio), vec_is_zero(ratio) ? 0 : angle_signed(vec_direction(ratio)), 0, 0};
    double width = vec_length(base) * fmax(1, repeat.multiple);
    for (int a = 0; a < points; a++) {
        for (int b = 0; b < a; b++) {
            Vec2 gap = gap_of(after, a, b);
            double miss = vec_reach(vec_sub(gap, vec_turn(gap_of(before, a, b), ratio)));
            repeat.error = miss > 0 ? fmax(repeat.error, miss / width) : repeat.error;
            repeat.own_error = miss > 0 ? fmax(repeat.own_error, miss / vec_reach(gap)) : repeat.own_error;
        }
    }
    return repeat;
}
