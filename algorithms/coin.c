// Randomised gathering of two robots: on heads go to the other robot, and on tails stay. No round widens the gap. In
// each, exactly one robot moves with probability 1/2, and the gap then closes or shrinks by at least delta.
#include "algorithms/algorithm.h"

static Move decide(const Activation *activation) {
    Vec2 p = activation->snapshot[0];
    if (vec_is_zero(p)) {
        return stay('G');
    }
    return activation->coin < 0.5 ? move_to(p, 'A') : stay('W');
}

static bool apply_model(Scenario *scenario, Error *error) {
    (void)error;
    scenario->deterministic = false;
    scenario->mirroring = MIRRORED_RANDOM;
    return true;
}

static bool check(const Scenario *scenario, Error *error) {
    return !scenario->deterministic || FAIL(error, "coin tosses coins, so it needs \"deterministic\": false");
}

const Algorithm ALGORITHM_COIN = {.name = "coin",
                                  .summary = "two robots with no compass toss a coin: approach or wait",
                                  .decide = decide,
                                  .two_robots = true,
                                  .timing = TIMING_SSYNC,
                                  .compass = COMPASS_DYNAMIC,
                                  .phi = 180,
                                  .apply_model = apply_model,
                                  .check = check};
