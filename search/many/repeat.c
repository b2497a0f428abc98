// The model's own test for a closed loop is too loose for a search. It measures errors against the distance travelled,
// so it can overlook a small gap that is slowly closing beside large ones.
//
// This stricter measure takes the robots' positions and pending targets as points. It reads the similarity off the
// longest gap from the first point. It then compares the gap between every two points with the image of their earlier
// gap, relative both to the whole configuration and to that gap alone.
#include "search/many/repeat.h"

#include "search/many/layout.h"
#include "search/plane.h"

#include <assert.h>

// Point 2i is the position of robot i, and point 2i + 1 is its destination.
static const Point *point_of(const World *world, int index) {
    const Robot *robot = &world->robots[index / 2];
    return index % 2 ? robot_destination(robot) : &robot->position;
}

static Vec2 gap_of(const World *world, int a, int b) {
    return gap_between(point_of(world, a), point_of(world, b));
}

RepeatMeasure repeat_measure(const World *before, const World *after) {
    assert(before->count == after->count);
    int points = 2 * after->count;
    int farthest = 0;
    for (int i = 1; i < points; i++) {
        farthest = vec_max_norm(gap_of(before, 0, i)) > vec_max_norm(gap_of(before, 0, farthest)) ? i : farthest;
    }
    Vec2 base = gap_of(before, 0, farthest);
    Vec2 ratio = vec_is_zero(base) ? (Vec2){1, 0} : vec_ratio(gap_of(after, 0, farthest), base);
    RepeatMeasure repeat = {vec_length(ratio), vec_is_zero(ratio) ? 0 : angle_signed(vec_direction(ratio)), 0, 0};
    double size = vec_length(base) * fmax(1, repeat.multiple);
    for (int a = 0; a < points; a++) {
        for (int b = 0; b < a; b++) {
            Vec2 gap = gap_of(after, a, b);
            double error = vec_max_norm(vec_sub(gap, vec_turn(gap_of(before, a, b), ratio)));
            repeat.error = error > 0 ? fmax(repeat.error, error / size) : repeat.error;
            repeat.relative_error =
                error > 0 ? fmax(repeat.relative_error, error / vec_max_norm(gap)) : repeat.relative_error;
        }
    }
    return repeat;
}
