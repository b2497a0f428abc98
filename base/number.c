#include "base/number.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

// Each list has its longer spellings first. The single bytes are Latin-1, which a terminal may send.
static const char *const SPACES[] = {" ", "\t", "\r", "\n", "\u00a0", "\u2009", "\u202f", NULL};
static const char *const MINUS[] = {"-", "\u2212", "\u2013", NULL};
static const char *const PLUS[] = {"+", NULL};
static const char *const TIMES[] = {"*", "\u00d7", "\u00b7", NULL};
static const char *const OVER[] = {"/", NULL};
static const char *const PI[] = {"pi", "\\pi", "\u03c0", "\u03a0", NULL};
static const char *const DEGREES[] = {"degrees", "degree", "deg", "\u00b0", "\u00ba", "\u02da", "\xb0", "\xba", NULL};
static const char *const RADIANS[] = {"radians", "radian", "rad", NULL};

static bool take_spelling(const char **at, const char *const *spellings) {
    for (; *spellings; spellings++) {
        if (strncasecmp(*at, *spellings, strlen(*spellings)) == 0) {
            *at += strlen(*spellings);
            return true;
        }
    }
    return false;
}

static void skip_spaces(const char **at) {
    while (take_spelling(at, SPACES)) {
    }
}

static bool take(const char **at, const char *const *spellings) {
    skip_spaces(at);
    return take_spelling(at, spellings);
}

static bool at_end(const char *at) {
    skip_spaces(&at);
    return *at == '\0';
}

static double take_sign(const char **at) {
    if (take(at, MINUS)) {
        return -1;
    }
    take(at, PLUS);
    return 1;
}

// strtod alone would also accept hexadecimal, "inf" and "nan".
static bool take_decimal(const char **at, double *value) {
    skip_spaces(at);
    char *end;
    double number = strtod(*at, &end);
    size_t length = (size_t)(end - *at);
    if (length == 0 || !strchr(DIGITS ".", **at) || strspn(*at, DIGITS ".eE+-") < length) {
        return false;
    }
    *at = end;
    *value = number;
    return true;
}

static bool refuse(const char *string, const char *expected, Error *error) {
    const char *hint = strchr(string, ',') ? "; write a decimal point, and no commas" : "";
    return FAIL(error, "\"%s\" is not %s%s", excerpt(string).text, expected, hint);
}

bool number_parse(const char *string, double *value, Error *error) {
    const char *at = string;
    double sign = take_sign(&at);
    double size;
    if (!take_decimal(&at, &size) || !at_end(at) || !isfinite(size)) {
        return refuse(string, "a finite number", error);
    }
    *value = sign * size;
    return true;
}

bool integer_from_number(double number, int64_t low, int64_t high, int64_t *value, Error *error) {
    if (!(number >= (double)low && number <= (double)high && number < 0x1p63) || number != floor(number)) {
        return FAIL(error, "must be a whole number from %" PRId64 " to %" PRId64 ", not %.15g", low, high, number);
    }
    *value = (int64_t)number;
    return true;
}

bool integer_parse(const char *string, int64_t low, int64_t high, int64_t *value, Error *error) {
    double number;
    return number_parse(string, &number, error) && integer_from_number(number, low, high, value, error);
}

bool seed_parse(const char *string, uint64_t *seed, Error *error) {
    const char *at = string;
    skip_spaces(&at);
    size_t digits = strspn(at, DIGITS);
    errno = 0;
    uint64_t value = strtoull(at, NULL, 10);
    if (digits == 0 || errno == ERANGE || !at_end(at + digits)) {
        return refuse(string, "a whole number from 0 to 18446744073709551615", error);
    }
    *seed = value;
    return true;
}

// Parses `[factor] [*] [pi] [/ divisor]` or `factor / divisor * pi`.
static bool take_multiple(const char **at, double *factor, double *divisor, bool *of_pi) {
    bool has_factor = take_decimal(at, factor);
    bool times = has_factor && take(at, TIMES);
    *of_pi = take(at, PI);
    if (!*of_pi && (times || !has_factor)) {
        return false;
    }
    if (!take(at, OVER)) {
        return true;
    }
    if (!take_decimal(at, divisor)) {
        return false;
    }
    if (!*of_pi && take(at, TIMES)) {
        *of_pi = take(at, PI);
        return *of_pi;
    }
    return true;
}

bool angle_parse(const char *string, double *degrees, bool *bare, Error *error) {
    const char *at = string;
    double sign = take_sign(&at);
    double factor = 1;
    double divisor = 1;
    bool of_pi;
    bool valid = take_multiple(&at, &factor, &divisor, &of_pi);
    bool in_degrees = !of_pi && take(&at, DEGREES);
    bool in_radians = !in_degrees && take(&at, RADIANS);
    double unit = of_pi ? 180 : in_radians ? DEGREES_PER_RADIAN : 1;
    if (!valid || !at_end(at) || divisor == 0 || !isfinite(factor * unit / divisor)) {
        return refuse(string, "an angle such as 30, 30deg, 0.52rad or pi/6", error);
    }
    *degrees = sign * factor * unit / divisor + 0.0;
    if (bare) {
        *bare = !of_pi && !in_degrees && !in_radians;
    }
    return true;
}

bool angle_looks_like_radians(double degrees) {
    return fabs(degrees) < 3.2 && degrees != floor(degrees);
}
