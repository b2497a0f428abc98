// The built-in algorithms: pure functions from an activation to a move, each with the model of its theorem.
#ifndef ASKEW_ALGORITHM_H
#define ASKEW_ALGORITHM_H

#include "algorithms/theorem.h"
#include "proto/oracle.h"
#include "proto/scenario.h"

// What the algorithms for many robots run with, unless told otherwise.
enum { DEFAULT_CROWD = 10 };
#define DEFAULT_CONVERGE 1e-6

typedef struct {
    const char *name;
    const char *summary;
    Move (*decide)(const Activation *activation);
    bool two_robots;   // `decide` then gets exactly one other robot
    const char *rules; // the same algorithm as data, or NULL

    // The model that it runs in unless told otherwise. Its theorem covers that timing and compass, the weaker ones,
    // and every phi under `phi_below` (0 where it needs no compass, or an exact one).
    Timing timing;
    CompassKind compass;
    double phi, phi_below;
    bool needs_exact_compass, bears_late_compass;
    bool bears_crashes, bears_limited_sight;
    int robots_per_faulty; // it bears f crashed or Byzantine robots among more than this many times f; 0 for none
    bool assumes_start;    // not every starting configuration is covered

    // Optional: further defaults, what the algorithm cannot run without, and what else its theorem assumes.
    bool (*apply_model)(Scenario *scenario, Error *error);
    bool (*check)(const Scenario *scenario, Error *error);
    bool (*covers)(const Scenario *scenario, Error *reason);
} Algorithm;

extern const Algorithm *const ALGORITHMS[]; // ends with NULL

// NULL for `external`, and for an unknown name.
const Algorithm *algorithm_find(const char *name);

// An ApplyModel. Also spells the name as the catalogue does.
bool algorithm_apply_model(Scenario *scenario, Error *error);
// Whether the scenario's algorithm can run in it at all.
bool algorithm_check(const Scenario *scenario, Error *error);
// False, with the reason, where the scenario is outside the algorithm's theorem.
bool algorithm_is_covered(const Scenario *scenario, Error *reason);

// What its oracle does with each activation.
bool algorithm_answer(const Algorithm *algorithm, const Activation *activation, Move *move, Error *error);
Oracle algorithm_oracle(const Algorithm *algorithm);

static inline Move move_to(Vec2 target, char state) {
    return (Move){.target = target, .light = KEEP_LIGHT, .state = {state}};
}

static inline Move stay(char state) {
    return move_to((Vec2){0, 0}, state);
}

static inline bool sees_only_own_point(const Activation *activation) {
    int i = 0;
    while (i < activation->count && vec_is_zero(activation->snapshot[i])) {
        i++;
    }
    return i == activation->count;
}

#endif
