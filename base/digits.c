#include "base/digits.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 Product;

enum { PRECISION = 17 };

#define TEN_TO_8 100000000U
#define TEN_TO_17 100000000000000000U

// Eight digits at once, a byte each with the first in the lowest: each step halves every group by one multiplication.
static inline uint64_t spread_eight(uint32_t value) {
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = fours * 5243 >> 19 & 0x7f0000007fU;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & 0xf000f000f000fU;
    return tens | (twos - 10 * tens) << 8;
}

static void store_eight(char *out, uint64_t spread) {
    spread += 0x3030303030303030U;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    spread = __builtin_bswap64(spread);
#endif
    memcpy(out, &spread, sizeof spread);
}

static char *write_eight(char *out, uint64_t value) {
    store_eight(out, spread_eight((uint32_t)value));
    return out + 8;
}

static char *write_up_to_eight(char *out, uint64_t value) {
    uint64_t spread = spread_eight((uint32_t)value);
    int zeros = __builtin_ctzll(spread | 1ULL << 56) / 8;
    store_eight(out, spread >> 8 * zeros);
    return out + 8 - zeros;
}

char *digits_of_unsigned(char *out, uint64_t value) {
    if (value < 10) {
        *out = (char)('0' + value);
        return out + 1;
    }
    if (value < TEN_TO_8) {
        return write_up_to_eight(out, value);
    }
    uint64_t high = value / TEN_TO_8;
    out = high < TEN_TO_8 ? write_up_to_eight(out, high)
                          : write_eight(write_up_to_eight(out, high / TEN_TO_8), high % TEN_TO_8);
    return write_eight(out, value % TEN_TO_8);
}

// significand * 10^(exponent - 16), where the significand has 17 digits.
typedef struct {
    uint64_t significand;
    int exponent;
} Decimal;

static uint64_t power_of_five(int exponent) {
    static const uint64_t small[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    static const uint64_t large[] = {1, 390625, 152587890625, 59604644775390625};
    return small[exponent % 8] * large[exponent / 8];
}

// For 2^-36 <= size < 2^46. There size * 10^k, for the k that gives it 17 whole digits, is a 128-bit product over a
// power of two, so both roundings and the test of reading back are exact.
static Decimal decimal_of(double size) {
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    uint64_t mantissa = (bits & 0xfffffffffffffU) | 1ULL << 52;
    int exp2 = (int)(bits >> 52) - 1023;
    int exponent = (exp2 + 4096) * 1233 / 4096 - 1233; // floor(exp2 * log10(2)): right, or one too small
    exponent += (Product)mantissa * power_of_five(16 - exponent) >> (36 - exp2 + exponent) >= TEN_TO_17;
    uint64_t spacing = power_of_five(16 - exponent); // of neighbouring doubles, in the product's units
    int shift = 36 - exp2 + exponent;
    Product exact = (Product)mantissa * spacing;
    uint64_t whole = (uint64_t)(exact >> shift);

    // Halfway between two numbers of 15 digits, neither reads back, so that tie needs no rule.
    uint64_t shorter = (whole + 50) / 100 * 100;
    Product candidate = (Product)shorter << shift;
    Product miss = candidate > exact ? candidate - exact : (exact - candidate) << (mantissa == 1ULL << 52);
    uint64_t nearest = (uint64_t)((exact + ((Product)1 << (shift - 1)) - 1 + (whole & 1)) >> shift);
    uint64_t significand = 2 * miss < spacing ? shorter : nearest;
    return significand == TEN_TO_17 ? (Decimal){TEN_TO_17 / 10, exponent + 1} : (Decimal){significand, exponent};
}

static char *write_decimal(char *out, Decimal decimal) {
    char digits[2 * PRECISION] = {0};
    uint64_t high = decimal.significand / TEN_TO_8;
    digits[0] = (char)('0' + high / TEN_TO_8);
    write_eight(write_eight(digits + 1, high % TEN_TO_8), decimal.significand % TEN_TO_8);
    int count = PRECISION;
    while (digits[count - 1] == '0') {
        count--;
    }
    bool has_exponent = decimal.exponent < -4;
    if (decimal.exponent < 0 && !has_exponent) {
        memset(out, '0', 8);
        out[1] = '.';
        memcpy(out + 1 - decimal.exponent, digits, PRECISION);
        return out + 1 - decimal.exponent + count;
    }
    int whole = has_exponent ? 1 : decimal.exponent + 1;
    memcpy(out, digits, PRECISION - 1);
    out[whole] = '.';
    memcpy(out + whole + 1, digits + whole, PRECISION - 1);
    out += count > whole ? count + 1 : whole;
    if (has_exponent) {
        *out++ = 'e';
        *out++ = '-';
        *out++ = (char)('0' - decimal.exponent / 10);
        *out++ = (char)('0' - decimal.exponent % 10);
    }
    return out;
}

char *digits_of_double(char *out, double value) {
    double size = fabs(value);
    if (size >= 0x1p-36 && size < 0x1p46) {
        *out = '-';
        return write_decimal(out + (value < 0), decimal_of(size));
    }
    if (value == 0) {
        return stpcpy(out, signbit(value) ? "-0.0" : "0");
    }
    // No askew program calls setlocale, so the decimal mark is a point whatever the environment says.
    int length = snprintf(out, DIGITS_ROOM, "%.15g", value);
    return out + (strtod(out, NULL) == value ? length : snprintf(out, DIGITS_ROOM, "%.17g", value));
}
