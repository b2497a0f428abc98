// A_AD, from section 5.2 of Izumi et al., "The Gathering Problem for Two Oblivious Robots with Unreliable Compasses".
// It gathers two asynchronous robots with dynamic compasses, for phi < 30 degrees. Depending on the direction in which
// it sees the other, a robot approaches (A), waits (W) or rotates (R). Rotate moves turn the line through the robots
// until one approaches and the other waits, whatever their compasses show.
#include "algorithms/algorithm.h"
#include "proto/rules_sector.h"

static Move decide(const Activation *activation) {
    Vec2 p = activation->snapshot[0];
    double phi = activation->algorithm->phi;
    if (vec_is_zero(p)) {
        return stay('G');
    }
    if (in_sector(p, CLOSED(120 + phi), OPEN(270))) {
        return move_to(p, 'A');
    }
    if (in_sector(p, CLOSED(-90), CLOSED(60 - phi))) {
        return stay('W');
    }
    return move_to(vec_rotate(p, 120 + 2 * phi), 'R');
}

const Algorithm ALGORITHM_AD = {.name = "ad",
                                .summary = "A_AD: two asynchronous robots with dynamic compasses",
                                .decide = decide,
                                .two_robots = true,
                                .rules = "[120+phi,270):approach [-90,60-phi]:wait else:rotate(120+2*phi)",
                                .timing = TIMING_ASYNC,
                                .compass = COMPASS_DYNAMIC,
                                .phi = 20,
                                .phi_below = 30};
