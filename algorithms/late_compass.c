// Gathering with limited sight and compasses that settle late, in the model of Souissi, Défago and Yamashita. The
// robots converge without a compass, and use it only for the last step. docs/algorithms.md argues it.
#include "algorithms/algorithm.h"

// In units of V. The argument needs less than 1 / (4 n).
#define NEAR (1.0 / (8 * MAX_ROBOTS))

extern const Algorithm ALGORITHM_GO_TO_CENTRE;

static Move decide(const Activation *activation) {
    if (sees_only_own_point(activation)) {
        return stay('G');
    }
    Vec2 last = {0, 0}; // the rightmost, and of those the lowest
    for (int i = 0; i < activation->count; i++) {
        Vec2 p = activation->snapshot[i];
        if (activation->visibility > 0 && vec_length(p) > NEAR * activation->visibility) {
            return ALGORITHM_GO_TO_CENTRE.decide(activation);
        }
        last = p.x > last.x || (p.x == last.x && p.y < last.y) ? p : last;
    }
    return move_to(last, vec_is_zero(last) ? 'W' : 'A');
}

const Algorithm ALGORITHM_LATE_COMPASS = {.name = "late-compass",
                                          .summary = "the same with compasses that settle late, after Souissi et al.",
                                          .decide = decide,
                                          .timing = TIMING_SSYNC,
                                          .compass = COMPASS_STATIC,
                                          .needs_exact_compass = true,
                                          .bears_late_compass = true,
                                          .bears_limited_sight = true,
                                          .assumes_start = true,
                                          .apply_model = sight_and_compass_apply,
                                          .covers = sight_and_compass_cover};
