// Compares exact sums with GMP's rationals.
#include "scheduler/model/point.h"
#include "scheduler/model/random.h"
#include "tests/unit/suite.h"

#include <gmp.h>
#include <stdlib.h>

static void set_rational(mpq_t rational, Wide value) {
    mpq_set_d(rational, value.value);
    (value.exp2 > 0 ? mpq_mul_2exp : mpq_div_2exp)(rational, rational, (mp_bitcnt_t)labs(value.exp2));
}

static void set_error(mpq_t error, Wide value, const mpq_t expected) {
    set_rational(error, value);
    mpq_sub(error, error, expected);
    mpq_abs(error, error);
}

static void assert_nearest(Wide rounded, const mpq_t expected) {
    ck_assert_int_eq(rounded.value == 0, mpq_sgn(expected) == 0);
    mpq_t error;
    mpq_t neighbour_error;
    mpq_inits(error, neighbour_error, NULL);
    set_error(error, rounded, expected);
    for (int side = -1; side <= 1 && rounded.value != 0; side += 2) {
        set_error(neighbour_error, (Wide){nextafter(rounded.value, side * HUGE_VAL), rounded.exp2}, expected);
        ck_assert_int_le(mpq_cmp(error, neighbour_error), 0);
    }
    mpq_clears(error, neighbour_error, NULL);
}

// The exponents' ranges are chosen to stay within the 128-bit form, to cross its limits, and to go far beyond them.
START_TEST(differences_of_sums_are_rounded_once) {
    static const int spreads[] = {10, 45, 130, 6000};
    Random random = {(uint64_t)_i};
    for (int trial = 0; trial < 300; trial++) {
        Exact sums[2] = {{0}, {0}};
        mpq_t expected;
        mpq_t term;
        mpq_inits(expected, term, NULL);
        for (int i = 0; i < 12; i++) {
            Wide addend = wide(random_within(&random, 1), random_below(&random, 2 * spreads[_i]) - spreads[_i]);
            int sides = 1 + random_below(&random, 3); // adding to both sums makes large terms cancel
            set_rational(term, addend);
            for (int side = 0; side < 2; side++) {
                if (sides >> side & 1) {
                    exact_add(&sums[side], &sums[side], addend);
                    (side ? mpq_sub : mpq_add)(expected, expected, term);
                }
            }
            assert_nearest(exact_difference(&sums[0], &sums[1]), expected);
            ck_assert_int_eq(exact_equal(&sums[0], &sums[1]), mpq_sgn(expected) == 0);
        }
        mpq_clears(expected, term, NULL);
        exact_free(&sums[0]);
        exact_free(&sums[1]);
    }
}
END_TEST

static void share_new_origin(Exact *numbers, int count) {
    Exact old_form = {0};
    Exact at_origin = {0};
    exact_set(&old_form, &numbers[0]);
    exact_make_origin(&at_origin, &old_form);
    for (int i = 0; i < count; i++) {
        exact_share_origin(&numbers[i], &old_form, &at_origin);
    }
    exact_free(&old_form);
    exact_free(&at_origin);
}

// Two numbers approach each other while a third stays far away. Adding plain powers of two makes long runs of equal
// bits, and limits that are ties for rounding.
START_TEST(origins_change_no_difference) {
    Random random = {(uint64_t)_i};
    Exact numbers[4] = {{0}, {0}, {0}, {0}};
    mpq_t expected[4];
    mpq_t term;
    mpq_inits(expected[0], expected[1], expected[2], expected[3], term, NULL);
    const Wide starts[] = {{1, 0}, {0x1p-53, 0}};
    for (int step = -4; step < 400; step++) {
        int mover = step < 0 ? -step % 2 : step ? random_below(&random, 2) : 2;
        double size = _i % 2 ? random_within(&random, 1) : 2 * random_below(&random, 2) - 1;
        Wide addend = step < 0 ? starts[step < -2] : wide(size, (_i < 4 ? -23 : 23) * step - (step ? 60 : 0));
        exact_add(&numbers[mover], &numbers[mover], addend);
        set_rational(term, addend);
        mpq_add(expected[mover], expected[mover], term);
        if (random_below(&random, 20) == 0) {
            share_new_origin(numbers, 1 + random_below(&random, 3));
        }
        for (int other = 0; other < 4; other++) {
            mpq_sub(term, expected[mover], expected[other]);
            assert_nearest(exact_difference(&numbers[mover], &numbers[other]), term);
            ck_assert_int_eq(exact_equal(&numbers[mover], &numbers[other]), mpq_sgn(term) == 0);
        }
    }
    mpq_clears(expected[0], expected[1], expected[2], expected[3], term, NULL);
    for (int i = 0; i < 4; i++) {
        exact_free(&numbers[i]);
    }
}
END_TEST

START_TEST(ties_round_to_even_unless_a_low_bit_breaks_them) {
    const Exact zero = {0};
    long exp2 = _i ? 3000 : 0;
    Exact sum = {0};
    exact_add(&sum, &sum, wide(1, exp2));
    exact_add(&sum, &sum, wide(0x1p-53, exp2));
    ck_assert(wide_div(exact_difference(&sum, &zero), wide(1, exp2)).value == 1);
    exact_add(&sum, &sum, wide(0x1p-89, exp2));
    ck_assert(wide_div(exact_difference(&sum, &zero), wide(1, exp2)).value == 1 + 0x1p-52);
    exact_free(&sum);
}
END_TEST

START_TEST(adding_and_subtracting_a_huge_vector_restores_the_point) {
    Point start = {0};
    Point point = {0};
    point_place(&start, (Vec2){0.1, -3});
    point_add(&point, &start, widevec((Vec2){1, 1}, 5000));
    ck_assert(!point_equal(&point, &start));
    point_add(&point, &point, widevec((Vec2){-1, -1}, 5000));
    ck_assert(point_equal(&point, &start));
    point_free(&point);
    point_free(&start);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, differences_of_sums_are_rounded_once, 0, 4);
    tcase_add_loop_test(tests, origins_change_no_difference, 0, 6);
    tcase_add_loop_test(tests, ties_round_to_even_unless_a_low_bit_breaks_them, 0, 2);
    tcase_add_test(tests, adding_and_subtracting_a_huge_vector_restores_the_point);
}
