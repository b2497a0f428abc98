// Gathering with limited sight and a common compass, in the model of Flocchini, Prencipe, Santoro and Widmayer. Of two
// robots that see each other, only the left or upper one moves, and it goes right or down. docs/algorithms.md argues
// it.
#include "algorithms/algorithm.h"

// In units of V: a link that ends longer than this might break by rounding.
#define TAUT (1 - 0x1p-36)

static bool leaves_link_taut(const Activation *activation, Vec2 target) {
    for (int i = 0; i < activation->count; i++) {
        if (vec_length(vec_sub(activation->snapshot[i], target)) > TAUT * activation->visibility) {
            return true;
        }
    }
    return false;
}

// The one depth that keeps in sight both a robot V straight below and one V away on the vertical at `right`.
static Vec2 diagonal(const Activation *activation, double right) {
    double sight = activation->visibility;
    if (sight == 0) {
        return (Vec2){right, 0};
    }
    double across = fmin(right, sight / 2);
    double sine = across / sight;
    Vec2 target = {across, -across * sine / (1 + sqrt(1 - sine * sine))};
    bool has_slack_halfway = sine > 0x1p-16;
    return has_slack_halfway && leaves_link_taut(activation, target) ? vec_scale(target, 0.5) : target;
}

static Move decide(const Activation *activation) {
    double right = INFINITY; // to the nearest vertical with a robot on it
    double below = INFINITY; // to the nearest robot on its own vertical
    for (int i = 0; i < activation->count; i++) {
        Vec2 p = activation->snapshot[i];
        if (p.x < 0 || (p.x == 0 && p.y > 0)) {
            return stay('W');
        }
        right = p.x > 0 ? fmin(right, p.x) : right;
        below = p.x == 0 && p.y < 0 ? fmin(below, -p.y) : below;
    }
    if (isinf(right)) {
        return isinf(below) ? stay('G') : move_to((Vec2){0, -below}, 'V');
    }
    return isinf(below) ? move_to((Vec2){right, 0}, 'H') : move_to(diagonal(activation, right), 'D');
}

const Algorithm ALGORITHM_DOWN_RIGHT = {.name = "down-right",
                                        .summary = "gather with limited sight and a compass, after Flocchini et al.",
                                        .decide = decide,
                                        .timing = TIMING_ASYNC,
                                        .compass = COMPASS_STATIC,
                                        .needs_exact_compass = true,
                                        .bears_limited_sight = true,
                                        .assumes_start = true,
                                        .apply_model = sight_and_compass_apply,
                                        .covers = sight_and_compass_cover};
