// Writes numbers in decimal. The output is the same as printf's, but integer arithmetic produces it faster.
#ifndef ASKEW_BASE_DIGITS_H
#define ASKEW_BASE_DIGITS_H

#include <stdint.h>

// Each function may write this many bytes at `out`. It returns the end of the number, and need not add a NUL.
enum { DIGITS_MAX_BYTES = 48 };

char *digits_of_unsigned(char *out, uint64_t value);
// Writes as "%.15g" if that reads back as the same double, and otherwise as "%.17g". Zero is written as 0 or -0.0.
char *digits_of_double(char *out, double value);

#endif
