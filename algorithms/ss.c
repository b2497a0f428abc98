// A_SS, from section 4.1 of Izumi et al., "The Gathering Problem for Two Oblivious Robots with Unreliable Compasses".
// It gathers two robots with static compasses, for phi < 90 degrees. Depending on the direction in which it sees the
// other, a robot approaches (A), waits (W), or rotates (R) by moving along its own negative x-axis. Rotate moves turn
// the line through the robots until one approaches and the other waits.
#include "algorithms/algorithm.h"
#include "proto/rules_sector.h"

static Move decide(const Activation *activation) {
    Vec2 p = activation->snapshot[0];
    double phi = activation->algorithm->phi;
    if (vec_is_zero(p)) {
        return stay('G');
    }
    if (in_sector(p, OPEN(0), CLOSED(180))) {
        return move_to(p, 'A');
    }
    if (in_sector(p, OPEN(180), CLOSED(270 + phi))) {
        return move_to((Vec2){-vec_length(p), 0}, 'R');
    }
    return stay('W');
}

// By the paper's remarks 1 and 2, the form that terminates is correct under ssync but not under async.
static bool apply_model(Scenario *scenario, Error *error) {
    (void)error;
    scenario->timing = scenario->algorithm.terminate ? TIMING_SSYNC : TIMING_ASYNC;
    return true;
}

const Algorithm ALGORITHM_SS = {.name = "ss",
                                .summary = "A_SS: two robots with static compasses",
                                .decide = decide,
                                .two_robots = true,
                                .rules = "(0,180]:approach (270+phi,360]:wait else:head(180)",
                                .timing = TIMING_ASYNC,
                                .compass = COMPASS_STATIC,
                                .phi = 60,
                                .phi_below = 90,
                                .apply_model = apply_model};
