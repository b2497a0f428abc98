// Decimal digits of numbers, without printf where integer arithmetic gives the same bytes faster.
#ifndef ASKEW_DIGITS_H
#define ASKEW_DIGITS_H

#include <stdint.h>

// Each function may use this much room, need not add a NUL, and gives the end of what it wrote.
enum { DIGITS_ROOM = 48 };

char *digits_of_unsigned(char *out, uint64_t value);
// As "%.15g" if that reads back as the same double, else as "%.17g". Zero is 0 or -0.0.
char *digits_of_double(char *out, double value);

#endif
