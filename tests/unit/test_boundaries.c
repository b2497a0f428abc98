// Every boundary of the paper's algorithms, from just below it, on it, and just above it.
#include "algorithms/algorithm.h"
#include "base/memory.h"
#include "proto/rules_sector.h"
#include "scheduler/model/random.h"
#include "tests/unit/suite.h"

#include <stdio.h>

typedef struct {
    const char *algorithm;
    double degrees, per_phi; // the boundary is degrees + per_phi * phi
    const char *states;      // just below it, on it, and just above it
} BoundaryCase;

static const BoundaryCase BOUNDARIES[] = {
    {"ss", 0, 0, "WWA"},           {"ss", 180, 0, "AAR"},
    {"ss", 270, 1, "RRW"},         {"sd", 90, -1, "WWR"},
    {"sd", 90, 1, "RRA"},          {"sd", 270, -1, "AAR"},
    {"sd", 270, 1, "RRW"},         {"sd-printed", 90, -1, "WWR"},
    {"sd-printed", 90, 1, "RRA"},  {"sd-printed", 270, -1, "AAR"},
    {"sd-printed", 270, 1, "RRW"}, {"ad", 60, -1, "WWR"},
    {"ad", 120, 1, "RAA"},         {"ad", 270, 0, "AWW"},
};

static Move answer(const char *name, double phi, Vec2 other) {
    AlgorithmSpec spec = {.phi = phi};
    Activation activation = {.algorithm = &spec, .snapshot = &other, .count = 1, .colors = 1, .lights = &(int){0}};
    Move move;
    Error error;
    ck_assert(algorithm_answer(algorithm_find(name), &activation, &move, &error));
    return move;
}

START_TEST(each_boundary_falls_on_the_papers_side) {
    static const double sizes[] = {1, 0.37, 1e-290, 1e290};
    const BoundaryCase *boundary = &BOUNDARIES[_i];
    for (int tenths = 1; tenths < 10 * algorithm_find(boundary->algorithm)->phi_below; tenths += 7) {
        double phi = tenths / 10.0;
        for (int i = 0; i < 3 * (int)COUNT_OF(sizes); i++) {
            double degrees = boundary->degrees + boundary->per_phi * phi + (i % 3 - 1) * 1e-10;
            Move move = answer(boundary->algorithm, phi, vec_scale(unit_vector(degrees), sizes[i / 3]));
            ck_assert_msg(move.state[0] == boundary->states[i % 3], "%s at phi %g, %.15g degrees: %s",
                          boundary->algorithm, phi, degrees, move.state);
        }
    }
}
END_TEST

START_TEST(ss_counts_an_argument_of_zero_as_a_full_turn) {
    ck_assert_str_eq(answer("ss", 89, (Vec2){1, 0}).state, "W");
    ck_assert_str_eq(answer("ss", 90, (Vec2){1, 0}).state, "R");
}
END_TEST

START_TEST(the_rough_argument_never_changes_a_sector) {
    Random random = {1};
    for (int i = 0; i < 200000; i++) {
        Boundary from = {90 + random_within(&random, 180), i & 1};
        Boundary to = {from.degrees + 90 + random_within(&random, 180), i & 2};
        double spread = ldexp(360, -random_below(&random, 20));
        Vec2 point = unit_vector((i & 4 ? from : to).degrees + random_within(&random, spread));
        point = vec_scale(point, ldexp(1, random_below(&random, 2000) - 1000));
        if (in_sector(point, from, to) != sector_holds(vec_argument(point), from, to)) {
            ck_abort_msg("%.17g in %.17g to %.17g", vec_argument(point), from.degrees, to.degrees);
        }
    }
}
END_TEST

static void assert_near(Vec2 target, double length, double degrees) {
    ck_assert_double_eq_tol(target.x, length * cos(degrees * RADIANS_PER_DEGREE), 1e-14);
    ck_assert_double_eq_tol(target.y, length * sin(degrees * RADIANS_PER_DEGREE), 1e-14);
}

START_TEST(rotations_have_the_papers_angles) {
    assert_near(answer("ss", 20, (Vec2){-3, -4}).target, 5, 180);
    assert_near(answer("sd", 20, (Vec2){0, 2}).target, 2, 90 + 130);
    assert_near(answer("sd-printed", 20, (Vec2){0, 2}).target, 2, 90 + 110);
    assert_near(answer("ad", 20, (Vec2){0, 2}).target, 2, 90 + 160);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_boundary_falls_on_the_papers_side, 0, COUNT_OF(BOUNDARIES));
    tcase_add_test(tests, ss_counts_an_argument_of_zero_as_a_full_turn);
    tcase_add_test(tests, the_rough_argument_never_changes_a_sector);
    tcase_add_test(tests, rotations_have_the_papers_angles);
}
