#include "search/many/margin.h"

#include "search/many/crossing.h"
#include "search/many/layout.h"

void margin_after_step(Margin *margin, const World *world) {
    if (margin->aim == AIM_JUDGE && world->summary.cycles > 0) {
        margin->score = fmax(margin->score, -world->judgement.margin);
    }
}

void margin_after_looks(Margin *margin, const World *world) {
    if (margin->aim == AIM_CROWD) {
        margin->score = fmax(margin->score, -crossing_clearance(world));
    }
}

// Robots that are to meet must draw together. Those that are to rest in a shape must slow down.
static double size_to_lose(Margin *margin, const World *world) {
    Goal goal = world->scenario->goal;
    Layout layout = goal == GOAL_GATHER_ALL ? layout_of_all(world) : layout_of_judged(world, false);
    double before = margin->travelled;
    margin->travelled = wide_to_double(world->summary.travelled);
    bool is_to_meet = (goal_is_to_gather(goal) || goal == GOAL_CONVERGE) && !world->judgement.has_goal;
    return is_to_meet ? layout_width(&layout) : margin->travelled - before;
}

// How much of its slack a link has used, so that one which only starts taut scores nothing. It breaks above 1.
static double slack_used(const World *world, int a, int b) {
    double sight = world->scenario->visibility;
    double before = vec_length(vec_sub(world->scenario->robots[a].at, world->scenario->robots[b].at)) / sight;
    double after =
        vec_length(gap_between(robot_destination(&world->robots[a]), robot_destination(&world->robots[b]))) / sight;
    return 1 + (after - 1) / (fmax(1 - before, 0) + 0.002);
}

static double stretch(const World *world) {
    int judged[MOST_ROBOTS];
    int count = 0;
    Weights used;
    for (int robot = 0; robot < world->count; robot++) {
        if (world_judges(world, &world->robots[robot])) {
            for (int i = 0; i < count; i++) {
                used.of[count][i] = slack_used(world, robot, judged[i]);
            }
            judged[count++] = robot;
        }
    }
    return heaviest_needed_link(&used, count);
}

void margin_end_pass(Margin *margin, const World *world, int passes) {
    if (margin->aim == AIM_STRETCH && passes == 0) {
        margin->score = stretch(world);
    } else if (margin->aim == AIM_STALL) {
        double size = size_to_lose(margin, world);
        margin->first_size = passes <= 1 ? size : margin->first_size;
        margin->score = passes > 1 && margin->first_size > 0 ? fmin(2, size / margin->first_size) : -INFINITY;
    }
}
