// Each of two robots goes to their midpoint. They gather if they move together, and only converge if they take turns.
#include "algorithms/algorithm.h"

static Move decide(const Activation *activation) {
    Vec2 p = activation->snapshot[0];
    return vec_is_zero(p) ? stay('G') : move_to(vec_scale(p, 0.5), 'H');
}

const Algorithm ALGORITHM_MIDPOINT = {.name = "midpoint",
                                      .summary = "go halfway to the other robot",
                                      .decide = decide,
                                      .two_robots = true,
                                      .rules = "else:half",
                                      .timing = TIMING_FSYNC,
                                      .compass = COMPASS_DYNAMIC};
