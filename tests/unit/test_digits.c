// The fast printing of numbers produces the same bytes as printf.
#include "base/digits.h"
#include "scheduler/model/random.h"
#include "tests/unit/suite.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void expect_printf_digits(double value) {
    char expected[DIGITS_MAX_BYTES];
    char found[DIGITS_MAX_BYTES + 1];
    snprintf(expected, sizeof expected, "%.15g", value);
    if (strtod(expected, NULL) != value) {
        snprintf(expected, sizeof expected, "%.17g", value);
    }
    *digits_of_double(found, value) = '\0';
    if (strcmp(found, expected) != 0) {
        ck_abort_msg("%a gave %s, not %s", value, found, expected);
    }
}

static void expect_with_neighbours(double value) {
    expect_printf_digits(value);
    expect_printf_digits(-value);
    expect_printf_digits(nextafter(value, 0));
    expect_printf_digits(nextafter(value, INFINITY));
}

START_TEST(doubles_print_as_printf_does) {
    Random random = {1};
    for (int i = 0; i < 300000; i++) {
        expect_printf_digits(ldexp(1 + random_unit(&random), random_below(&random, 100) - 45));
    }
}
END_TEST

START_TEST(short_decimals_and_ties_print_as_printf_does) {
    Random random = {2};
    for (int i = 0; i < 50000; i++) {
        char typed[DIGITS_MAX_BYTES];
        snprintf(typed, sizeof typed, "%.*fe%d", random_below(&random, 16), 1 + 9 * random_unit(&random),
                 random_below(&random, 30) - 13);
        expect_with_neighbours(strtod(typed, NULL));
        double few_bits = (double)(random_bits(&random) >> (11 + random_below(&random, 50)) | 1);
        expect_with_neighbours(ldexp(few_bits, -random_below(&random, 40)));
    }
}
END_TEST

START_TEST(powers_print_as_printf_does) {
    for (int exponent = -1073; exponent < 1024; exponent++) {
        expect_with_neighbours(ldexp(1, exponent));
    }
    for (int exponent = -20; exponent <= 20; exponent++) {
        expect_with_neighbours(pow(10, exponent));
    }
}
END_TEST

START_TEST(whole_numbers_print_as_printf_does) {
    Random random = {3};
    for (int i = 0; i < 200000; i++) {
        uint64_t value = i < 100000 ? (uint64_t)i : random_bits(&random) >> random_below(&random, 64);
        char expected[DIGITS_MAX_BYTES];
        char found[DIGITS_MAX_BYTES + 1];
        snprintf(expected, sizeof expected, "%" PRIu64, value);
        *digits_of_unsigned(found, value) = '\0';
        if (strcmp(found, expected) != 0) {
            ck_abort_msg("%s gave %s", expected, found);
        }
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, doubles_print_as_printf_does);
    tcase_add_test(tests, short_decimals_and_ties_print_as_printf_does);
    tcase_add_test(tests, powers_print_as_printf_does);
    tcase_add_test(tests, whole_numbers_print_as_printf_does);
}
