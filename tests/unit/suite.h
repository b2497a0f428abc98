// Each test_*.c file is a program of its own, and fills in one case for main.c to run.
#ifndef ASKEW_TESTS_UNIT_SUITE_H
#define ASKEW_TESTS_UNIT_SUITE_H

#include <check.h>

void add_tests(TCase *tests);

#endif
