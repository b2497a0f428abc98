// askew's own trigonometry: exact on the axes, and accurate elsewhere.
#include "base/geometry.h"
#include "scheduler/model/random.h"
#include "tests/unit/suite.h"

static const long double PER_DEGREE = 3.14159265358979323846264338327950288L / 180;

START_TEST(quarter_turns_are_exact) {
    static const Vec2 axes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    for (int quarters = -8; quarters <= 8; quarters++) {
        Vec2 unit = unit_vector(90.0 * quarters);
        ck_assert(unit.x == axes[quarters & 3].x && unit.y == axes[quarters & 3].y);
        ck_assert(vec_argument(unit) == 90 * (quarters & 3));
    }
}
END_TEST

START_TEST(trigonometry_agrees_with_long_doubles) {
    Random random = {1};
    for (int i = 0; i < 100000; i++) {
        double degrees = random_within(&random, 500);
        Vec2 unit = unit_vector(degrees);
        if (fabsl(unit.x - cosl(degrees * PER_DEGREE)) > 3e-16 || fabsl(unit.y - sinl(degrees * PER_DEGREE)) > 3e-16 ||
            fabs(remainder(vec_argument(vec_scale(unit, 1e300)) - degrees, 360)) > 2e-13 ||
            fabs(remainder(vec_rough_argument(unit) - degrees, 360)) > ROUGH_ARGUMENT_ERROR) {
            ck_abort_msg("wrong at %.17g", degrees);
        }
    }
}
END_TEST

START_TEST(a_point_beside_an_axis_is_not_on_it) {
    ck_assert(vec_argument((Vec2){1, 1e-300}) > 0);
    ck_assert(vec_argument((Vec2){1, -1e-300}) < 360);
    ck_assert(vec_argument((Vec2){-1, -1e-300}) > 180);
}
END_TEST

START_TEST(lengths_neither_overflow_nor_underflow) {
    ck_assert(vec_length((Vec2){0x3p1000, 0x4p1000}) == 0x5p1000);
    ck_assert(vec_length((Vec2){0x3p-1070, 0x4p-1070}) == 0x5p-1070);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, quarter_turns_are_exact);
    tcase_add_test(tests, trigonometry_agrees_with_long_doubles);
    tcase_add_test(tests, a_point_beside_an_axis_is_not_on_it);
    tcase_add_test(tests, lengths_neither_overflow_nor_underflow);
}
