// Exact sums of doubles. Adding loses nothing; a difference is rounded once, to 53 bits.
#ifndef ASKEW_EXACT_H
#define ASKEW_EXACT_H

#include "base/wide.h"

#include <stdint.h>
#include <string.h>

__extension__ typedef __int128 Fixed;
__extension__ typedef unsigned __int128 UnsignedFixed;

// The usual case is a count of 2^-90 below 2^125. Tests build with ASKEW_FULL_PRECISION, where only 0 is usual,
// and where the shortcuts for two robots are not taken.
enum { FIXED_POINT = 90 };
#ifdef ASKEW_FULL_PRECISION
enum { FIXED_BITS = 0, SHORTCUTS = 0 };
#else
enum { FIXED_BITS = 125, SHORTCUTS = 1 };
#endif

// Starts as {0}. `big` is owned, and set for a value that `fixed` cannot hold or that is measured from an origin.
typedef struct {
    Fixed fixed;
    struct BigNumber *big;
} Exact;

double large_fixed_to_double(Fixed value);
void exact_release_big(Exact *number);
void exact_set_big(Exact *number, const Exact *value);
void exact_add_big(Exact *sum, const Exact *base, Wide addend);
Wide exact_difference_big(const Exact *a, const Exact *b);
size_t exact_bytes(const Exact *number);
bool exact_equal_big(const Exact *a, const Exact *b);
bool exact_needs_origin_big(const Exact *number);

// A run that keeps halving its gap adds a bit to each position at every move. To keep a step's time constant, numbers
// that are near each other share a long origin and keep short offsets. No value changes.
static inline bool exact_needs_origin(const Exact *number) {
    return RARELY(number->big) && exact_needs_origin_big(number);
}

// Sets `at_origin` to the number, as a new origin with no offset.
void exact_make_origin(Exact *at_origin, const Exact *number);
// Measures `number` from that origin, if it is near. `old_form` is the number that the origin was made from.
void exact_share_origin(Exact *number, const Exact *old_form, const Exact *at_origin);

static inline UnsignedFixed fixed_size(Fixed value) {
    UnsignedFixed sign = (UnsignedFixed)(value >> 127);
    return ((UnsignedFixed)value ^ sign) - sign;
}

static inline bool fixed_fits(Fixed value) {
    const UnsignedFixed largest = ((UnsignedFixed)1 << FIXED_BITS) - 1;
    return (UnsignedFixed)value + largest <= 2 * largest;
}

// Two conversions to 64 bits, each of them exact, cost less than a 128-bit shift.
static inline bool fixed_from_double(double value, Fixed *fixed) {
    int shift = biased_exponent(value) - 1075 + FIXED_POINT;
    if (RARELY(shift < 0 || shift > FIXED_BITS - 53)) {
        *fixed = 0;
        return value == 0;
    }
    double scaled = value * 0x1p27;
    int64_t high = (int64_t)scaled;
    *fixed = (Fixed)((UnsignedFixed)high << 63) + (int64_t)((scaled - (double)high) * 0x1p63);
    return true;
}

// Below 2^106 the upper bits and the lower 53 are each exactly a double, so their sum is the only rounding.
static inline double fixed_to_double(Fixed value) {
    if (RARELY((uint64_t)(value >> 64) + (1ULL << 42) >= 1ULL << 43)) {
        return large_fixed_to_double(value);
    }
    return (double)(int64_t)(value >> 53) * 0x1p-37 + (double)(int64_t)(value & 0x1fffffffffffff) * 0x1p-90;
}

static inline void exact_free(Exact *number) {
    if (RARELY(number->big)) {
        exact_release_big(number);
    }
}

static inline void exact_set(Exact *number, const Exact *value) {
    if (RARELY(number->big || value->big)) {
        exact_set_big(number, value);
    } else {
        number->fixed = value->fixed;
    }
}

// `sum` may be `base`.
static inline void exact_add(Exact *sum, const Exact *base, Wide addend) {
    Fixed fixed;
    if (USUALLY(!sum->big && !base->big && addend.exp2 == 0 && fixed_from_double(addend.value, &fixed) &&
                fixed_fits(fixed + base->fixed))) {
        sum->fixed = fixed + base->fixed;
    } else {
        exact_add_big(sum, base, addend);
    }
}

static inline Wide exact_difference(const Exact *a, const Exact *b) {
    return RARELY(a->big || b->big) ? exact_difference_big(a, b) : (Wide){fixed_to_double(a->fixed - b->fixed), 0};
}

static inline bool exact_equal(const Exact *a, const Exact *b) {
    return RARELY(a->big || b->big) ? exact_equal_big(a, b) : a->fixed == b->fixed;
}

#endif
