// Each of two robots goes to the other. They gather if they take turns, and swap places if they move together.
#include "algorithms/algorithm.h"

static Move decide(const Activation *activation) {
    Vec2 p = activation->snapshot[0];
    return vec_is_zero(p) ? stay('G') : move_to(p, 'A');
}

const Algorithm ALGORITHM_APPROACH = {.name = "approach",
                                      .summary = "go to the other robot",
                                      .decide = decide,
                                      .two_robots = true,
                                      .rules = "else:approach",
                                      .timing = TIMING_SEQUENTIAL,
                                      .compass = COMPASS_DYNAMIC};
