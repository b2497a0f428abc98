// Ando, Oasa, Suzuki and Yamashita: head for the centre of the smallest circle around the robots in sight, but for
// each of them keep within V/2 of the midpoint between the two. Both do, so they still see each other afterwards.
#include "algorithms/algorithm.h"
#include "algorithms/circle.h"

// In units of V. The rule lets a link stretch to exactly V, where rounding or a snapped target would break it.
#define DISC_RADIUS (0.5 - 0x1p-37)

static Move decide(const Activation *activation) {
    if (sees_only_own_point(activation)) {
        return stay('G');
    }
    Vec2 centre = enclosing_circle(activation->snapshot, activation->count).centre;
    double sight = activation->visibility;
    if (sight == 0 || vec_is_zero(centre)) {
        return move_to(centre, 'C');
    }
    double goal = vec_length(centre);
    Vec2 heading = {centre.x / goal, centre.y / goal};
    double entry = 0; // the stretch of the way that lies in every disc
    double limit = goal;
    for (int i = 0; i < activation->count; i++) {
        Vec2 midpoint = vec_turn_back(vec_scale(activation->snapshot[i], 0.5), heading);
        double aside = midpoint.y / sight;
        double half_chord = sight * sqrt(fmax(0, DISC_RADIUS * DISC_RADIUS - aside * aside));
        entry = fmax(entry, midpoint.x - half_chord);
        limit = fmin(limit, midpoint.x + half_chord);
    }
    if (limit <= entry) {
        return stay('W');
    }
    return limit == goal ? move_to(centre, 'C') : move_to(vec_scale(heading, limit), 'L');
}

static bool apply_model(Scenario *scenario, Error *error) {
    (void)error;
    scenario->robot_count = DEFAULT_CROWD;
    scenario->mirroring = MIRRORED_RANDOM;
    scenario->converge = DEFAULT_CONVERGE;
    scenario->visibility = 1;
    return true;
}

static bool covers(const Scenario *scenario, Error *reason) {
    return require_convergence(scenario, reason) && require_connected_start(scenario, reason);
}

const Algorithm ALGORITHM_GO_TO_CENTRE = {.name = "go-to-centre",
                                          .summary = "many robots converge under limited visibility",
                                          .decide = decide,
                                          .timing = TIMING_SSYNC,
                                          .compass = COMPASS_DYNAMIC,
                                          .phi = 180,
                                          .bears_limited_sight = true,
                                          .assumes_start = true,
                                          .apply_model = apply_model,
                                          .covers = covers};
