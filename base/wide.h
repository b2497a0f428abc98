// Numbers and vectors with a double's 53 bits of precision and a practically unlimited exponent. Robots can halve their
// gap thousands of times, which a double's exponent cannot follow.
#ifndef ASKEW_BASE_WIDE_H
#define ASKEW_BASE_WIDE_H

#include "base/text.h"

#include <string.h>

// value * 2^exp2. From 2^-400 to 2^400, `exp2` is 0, so the usual case is plain double arithmetic, and a product of two
// values is still in range. Outside that range, |value| is in [0.5, 1); for a vector, that holds for its larger
// coordinate.
typedef struct {
    double value;
    long exp2;
} Wide;

typedef struct {
    Vec2 value;
    long exp2;
} WideVec;

// The slow paths of the inline functions below. The `_aligning` ones add values whose exponents differ.
WideVec widevec_normalise(Vec2 value, long exp2);
WideVec widevec_add_aligning(WideVec a, WideVec b);
Wide wide_normalise(double value, long exp2);
Wide wide_add_aligning(Wide a, Wide b);

static inline int biased_exponent(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (int)(bits << 1 >> 53);
}

// Whether 2^-400 <= |value| < 2^400, by one comparison.
static inline bool is_in_plain_range(double value) {
    return (unsigned)biased_exponent(value) - (1023 - 400) < 800;
}

static inline WideVec widevec(Vec2 value, long exp2) {
    double norm = vec_max_norm(value);
    return LIKELY(exp2 == 0 && (is_in_plain_range(norm) || norm == 0)) ? (WideVec){value, 0}
                                                                       : widevec_normalise(value, exp2);
}

static inline Wide wide(double value, long exp2) {
    return LIKELY(exp2 == 0 && (is_in_plain_range(value) || value == 0)) ? (Wide){value, 0}
                                                                         : wide_normalise(value, exp2);
}

static inline WideVec widevec_add(WideVec a, WideVec b) {
    return LIKELY(a.exp2 == b.exp2) ? widevec(vec_add(a.value, b.value), a.exp2) : widevec_add_aligning(a, b);
}

static inline WideVec widevec_sub(WideVec a, WideVec b) {
    return widevec_add(a, (WideVec){vec_scale(b.value, -1), b.exp2});
}

static inline WideVec widevec_scale(WideVec v, Wide factor) {
    return widevec(vec_scale(v.value, factor.value), v.exp2 + factor.exp2);
}

static inline WideVec widevec_divide(WideVec v, Wide divisor) {
    return widevec((Vec2){v.value.x / divisor.value, v.value.y / divisor.value}, v.exp2 - divisor.exp2);
}

static inline Wide widevec_length(WideVec v) {
    return wide(sqrt(vec_dot(v.value, v.value)), v.exp2);
}

static inline Wide widevec_dot(WideVec a, WideVec b) {
    return wide(vec_dot(a.value, b.value), a.exp2 + b.exp2);
}

static inline Wide wide_add(Wide a, Wide b) {
    return LIKELY(a.exp2 == b.exp2) ? wide(a.value + b.value, a.exp2) : wide_add_aligning(a, b);
}

static inline Wide wide_sub(Wide a, Wide b) {
    return wide_add(a, (Wide){-b.value, b.exp2});
}

static inline Wide wide_mul(Wide a, Wide b) {
    return wide(a.value * b.value, a.exp2 + b.exp2);
}

static inline Wide wide_times(Wide a, double factor) {
    return wide_mul(a, wide(factor, 0));
}

static inline Wide wide_div(Wide a, Wide b) {
    return wide(a.value / b.value, a.exp2 - b.exp2);
}

static inline bool wide_less(Wide a, Wide b) {
    return LIKELY(a.exp2 == b.exp2) ? a.value < b.value : wide_sub(a, b).value < 0;
}

static inline Wide wide_max(Wide a, Wide b) {
    if (LIKELY(a.exp2 == b.exp2)) {
        return (Wide){a.value > b.value ? a.value : b.value, a.exp2};
    }
    return wide_less(a, b) ? b : a;
}

// Returns value * 2^exp2 as a double, which may be 0 or infinite.
double scale_by_power_of_two(double value, long exp2);

static inline double wide_to_double(Wide a) {
    return UNLIKELY(a.exp2) ? scale_by_power_of_two(a.value, a.exp2) : a.value;
}

static inline Vec2 widevec_to_vec(WideVec v) {
    return (Vec2){wide_to_double((Wide){v.value.x, v.exp2}), wide_to_double((Wide){v.value.y, v.exp2})};
}

WideVec widevec_from_parts(Wide x, Wide y);
// Returns the e for which the absolute value of the larger coordinate is in [2^(e-1), 2^e).
long widevec_magnitude(WideVec v);

// Appends a JSON number with its true decimal exponent, such as 3.5074662110434039e+451.
void text_add_wide(Text *text, Wide a);

#endif
