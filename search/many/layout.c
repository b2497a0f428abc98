#include "search/many/layout.h"

#include <assert.h>

RobotSet robots_at(const World *world, const Point *point) {
    RobotSet robots = 0;
    for (int i = 0; i < world->count; i++) {
        robots |= (RobotSet)point_equal(&world->robots[i].position, point) << i;
    }
    return robots;
}

Layout layout_of_all(const World *world) {
    assert(world->count <= MANY_MAX_ROBOTS);
    Layout layout = {.count = world->count};
    for (int i = 1; i < world->count; i++) {
        layout.at[i] = gap_between(&world->robots[0].position, &world->robots[i].position);
    }
    return layout;
}

Layout layout_of_judged(const World *world, bool after_moves) {
    assert(world->count <= MANY_MAX_ROBOTS);
    Layout layout = {0};
    const Point *origin = NULL;
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (counts_for_verdict(world, robot)) {
            const Point *point = after_moves ? robot_destination(robot) : &robot->position;
            origin = origin ? origin : point;
            layout.at[layout.count++] = gap_between(origin, point);
        }
    }
    return layout;
}

Vec2 layout_centre(const Layout *layout) {
    assert(layout->count > 0);
    Vec2 sum = {0, 0};
    for (int i = 0; i < layout->count; i++) {
        sum = vec_add(sum, layout->at[i]);
    }
    return (Vec2){sum.x / layout->count, sum.y / layout->count};
}

static double squared_gap(const Layout *layout, int a, int b) {
    Vec2 gap = vec_sub(layout->at[a], layout->at[b]);
    return vec_dot(gap, gap);
}

double layout_diameter(const Layout *layout) {
    double widest = 0;
    for (int a = 0; a < layout->count; a++) {
        for (int b = 0; b < a; b++) {
            widest = fmax(widest, squared_gap(layout, a, b));
        }
    }
    return sqrt(widest);
}

// Prim's algorithm, starting from robot 0.
double spanning_tree_bottleneck(const LinkWeights *weights, int count) {
    double to_tree[MANY_MAX_ROBOTS] = {0};
    RobotSet outside = set_of_first(count) & ~1U;
    double heaviest = -INFINITY;
    for (int joined = 0, links = 0; links < count - 1; links++) {
        int nearest = 0; // 0 means none yet, since robot 0 is always in the tree
        for (int i = 1; i < count; i++) {
            if (set_has(outside, i)) {
                double weight = i > joined ? weights->of[i][joined] : weights->of[joined][i];
                to_tree[i] = links && to_tree[i] < weight ? to_tree[i] : weight;
                nearest = !nearest || to_tree[i] < to_tree[nearest] ? i : nearest;
            }
        }
        assert(set_has(outside, nearest));
        heaviest = fmax(heaviest, to_tree[nearest]);
        joined = nearest;
        outside &= ~(1U << joined);
    }
    return heaviest;
}

double layout_longest_link(const Layout *layout) {
    LinkWeights squares;
    for (int a = 0; a < layout->count; a++) {
        for (int b = 0; b < a; b++) {
            squares.of[a][b] = squared_gap(layout, a, b);
        }
    }
    return sqrt(fmax(0, spanning_tree_bottleneck(&squares, layout->count)));
}
