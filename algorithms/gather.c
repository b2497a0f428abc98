// Gathering of three or more robots that count the robots on a point: the rule that the Pactole project proves.
#include "algorithms/algorithm.h"
#include "algorithms/circle.h"
#include "algorithms/towers.h"

#include <stdlib.h>

// The rule asks whether lengths are equal, and each frame rounds them its own way. A share of the circle's radius.
#define RESOLUTION 0x1p-32

static bool same_length(double a, double b, Circle circle) {
    return fabs(a - b) <= RESOLUTION * circle.radius;
}

static bool is_on_rim(Vec2 point, Circle circle) {
    return same_length(distance_between(point, circle.centre), circle.radius, circle);
}

// The centre if equilateral, the apex if isosceles, and otherwise the corner that faces the longest side.
static Vec2 triangle_target(const Vec2 corners[3], Circle circle) {
    double facing[3];
    int longest = 0;
    int shortest = 0;
    for (int i = 0; i < 3; i++) {
        facing[i] = distance_between(corners[(i + 1) % 3], corners[(i + 2) % 3]);
        longest = facing[i] > facing[longest] ? i : longest;
        shortest = facing[i] < facing[shortest] ? i : shortest;
    }
    if (same_length(facing[longest], facing[shortest], circle)) {
        return circle.centre;
    }
    bool has_long_legs = same_length(facing[(shortest + 1) % 3], facing[(shortest + 2) % 3], circle);
    return corners[has_long_legs ? shortest : longest];
}

// Where a robot already stands on it, the target is that robot, so that the two make a tower.
static Vec2 target_of(const Towers *towers, Circle circle) {
    Vec2 rim[3];
    int on_rim = 0;
    for (int i = 0; i < towers->count; i++) {
        if (is_on_rim(towers->points[i], circle)) {
            rim[on_rim++ % 3] = towers->points[i];
        }
    }
    Vec2 target = on_rim == 3 ? triangle_target(rim, circle) : circle.centre;
    Vec2 nearest = {0, 0};
    for (int i = 0; i < towers->count; i++) {
        if (distance_between(towers->points[i], target) < distance_between(nearest, target)) {
            nearest = towers->points[i];
        }
    }
    return same_length(distance_between(nearest, target), 0, circle) ? nearest : target;
}

// Robots inside the circle go first. Those on it hold it in place until the inside is clear.
static Move break_tie(const Towers *towers) {
    Circle circle = enclosing_circle(towers->points, towers->count);
    Vec2 target = target_of(towers, circle);
    bool clear = true;
    for (int i = 0; clear && i < towers->count; i++) {
        Vec2 point = towers->points[i];
        clear = is_on_rim(point, circle) || same_length(distance_between(point, target), 0, circle);
    }
    return clear || !is_on_rim((Vec2){0, 0}, circle) ? move_to(target, 'T') : stay('W');
}

static Move decide(const Activation *activation) {
    if (sees_only_own_point(activation)) {
        return stay('G');
    }
    Towers towers = towers_seen(activation);
    Move move = towers.tallest_is_unique ? move_to(towers.tallest, 'M') : break_tie(&towers);
    free(towers.points);
    return move;
}

static bool apply_model(Scenario *scenario, Error *error) {
    (void)error;
    scenario->robot_count = DEFAULT_CROWD;
    scenario->mirroring = MIRRORED_RANDOM;
    scenario->delta = 1e308; // no move is cut short
    return true;
}

static bool check(const Scenario *scenario, Error *error) {
    if (scenario->robot_count < 3) {
        return FAIL(error, "gather is for three or more robots, and cannot run with %d", scenario->robot_count);
    }
    return scenario->multiplicity != MULTIPLICITY_NONE ||
           FAIL(error, "gather counts the robots on a point, and cannot run with multiplicity \"none\"");
}

static bool covers(const Scenario *scenario, Error *reason) {
    return require_counts(scenario, reason) && require_whole_moves(scenario, reason) &&
           require_no_even_split(scenario, reason);
}

const Algorithm ALGORITHM_GATHER = {.name = "gather",
                                    .summary = "three or more robots gather, using multiplicity detection",
                                    .decide = decide,
                                    .timing = TIMING_SSYNC,
                                    .compass = COMPASS_DYNAMIC,
                                    .phi = 180,
                                    .assumes_start = true,
                                    .apply_model = apply_model,
                                    .check = check,
                                    .covers = covers};
