#include "base/wide.h"

#include <float.h>
#include <gmp.h>

double scale_by_power_of_two(double value, long exp2) {
    // Here the power of two is a double, and multiplying by it rounds as ldexp does.
    if (exp2 >= -1022 && exp2 <= 1023) {
        uint64_t bits = (uint64_t)(exp2 + 1023) << 52;
        double power;
        memcpy(&power, &bits, sizeof power);
        return value * power;
    }
    const long beyond_any_double = 4000;
    long bounded = exp2 > beyond_any_double ? beyond_any_double : exp2;
    return ldexp(value, (int)(bounded < -beyond_any_double ? -beyond_any_double : bounded));
}

static Vec2 shifted(Vec2 v, long exp2) {
    return (Vec2){scale_by_power_of_two(v.x, exp2), scale_by_power_of_two(v.y, exp2)};
}

long widevec_magnitude(WideVec v) {
    double norm = vec_max_norm(v.value);
    int magnitude = biased_exponent(norm) - 1022;
    if (!isnormal(norm)) {
        frexp(norm, &magnitude);
    }
    return v.exp2 + magnitude;
}

NOINLINE HOT_LOOP WideVec widevec_normalise(Vec2 value, long exp2) {
    if (vec_is_zero(value)) {
        return (WideVec){{0, 0}, 0};
    }
    long magnitude = widevec_magnitude((WideVec){value, exp2});
    long new_exp2 = magnitude > -400 && magnitude <= 400 ? 0 : magnitude;
    return (WideVec){shifted(value, exp2 - new_exp2), new_exp2};
}

NOINLINE WideVec widevec_add_aligning(WideVec a, WideVec b) {
    if (vec_is_zero(a.value) || vec_is_zero(b.value)) {
        return vec_is_zero(a.value) ? b : a;
    }
    long exp2 = a.exp2 > b.exp2 ? a.exp2 : b.exp2;
    return widevec(vec_add(shifted(a.value, a.exp2 - exp2), shifted(b.value, b.exp2 - exp2)), exp2);
}

NOINLINE Wide wide_normalise(double value, long exp2) {
    WideVec result = widevec_normalise((Vec2){value, 0}, exp2);
    return (Wide){result.value.x, result.exp2};
}

NOINLINE Wide wide_add_aligning(Wide a, Wide b) {
    WideVec sum = widevec_add_aligning((WideVec){{a.value, 0}, a.exp2}, (WideVec){{b.value, 0}, b.exp2});
    return (Wide){sum.value.x, sum.exp2};
}

NOINLINE WideVec widevec_from_parts(Wide x, Wide y) {
    return widevec_add((WideVec){{x.value, 0}, x.exp2}, (WideVec){{0, y.value}, y.exp2});
}

void text_add_wide(Text *text, Wide a) {
    double plain = wide_to_double(a);
    if (a.value == 0 || (isfinite(plain) && fabs(plain) >= DBL_MIN)) {
        text_add_number(text, plain);
        return;
    }
    mpf_t exact;
    mpf_init2(exact, 128);
    mpf_set_d(exact, a.value);
    if (a.exp2 > 0) {
        mpf_mul_2exp(exact, exact, (mp_bitcnt_t)a.exp2);
    } else {
        mpf_div_2exp(exact, exact, (mp_bitcnt_t)-a.exp2);
    }
    char digits[64];
    gmp_snprintf(digits, sizeof digits, "%.16Fe", exact);
    mpf_clear(exact);
    text_add(text, digits);
}
