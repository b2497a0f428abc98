// The exact numbers of rules.
#ifndef ASKEW_RULES_FRACTION_H
#define ASKEW_RULES_FRACTION_H

#include "base/text.h"

// In lowest terms, with a positive denominator. Neither part passes 10^18.
typedef struct {
    int64_t numerator, denominator;
} Fraction;

// Each is false, and leaves its result alone, where that does not fit or has no value.
bool fraction_make(int64_t numerator, int64_t denominator, Fraction *result);
bool fraction_add(Fraction a, Fraction b, Fraction *sum);
bool fraction_multiply(Fraction a, Fraction b, Fraction *product);
// The fraction with the least denominator from `low` to `high`, as far as doubles tell.
bool fraction_between(double low, double high, Fraction *simplest);

// As a decimal where that is exact and short, or else as n/d.
void fraction_write(Fraction fraction, Text *out);

static inline bool fraction_is(Fraction fraction, int64_t numerator, int64_t denominator) {
    return fraction.numerator == numerator && fraction.denominator == denominator;
}

static inline double fraction_value(Fraction fraction) {
    return (double)fraction.numerator / (double)fraction.denominator;
}

#endif
