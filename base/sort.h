// Sorts arrays of doubles.
#ifndef ASKEW_BASE_SORT_H
#define ASKEW_BASE_SORT_H

#include <stdlib.h>

static inline int compare_doubles(const void *a, const void *b) {
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first > second) - (first < second);
}

// In ascending order.
static inline void sort_doubles(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_doubles);
}

#endif
