// Angles and scales are arithmetic expressions, parsed by recursive descent: a sum of products of factors. Each value
// is kept as degrees + per_phi * phi in exact fractions, so that a proof sees the very boundaries that the user wrote.
// An expression that is not linear in phi, or that overflows a fraction, is refused.
#include "proto/rules_reader.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_BRACKET_DEPTH = 16, MAX_PER_PHI = 100 };
// The minimum scale is its inverse. Targets then stay within a double's range.
#define MAX_SCALE 1e6

// Each list has its longer spellings first.
static const char *const SPACES[] = {" ", "\t", "\u00a0", "\u2009", "\u202f", "\u200b", "\u3000", "\ufeff", NULL};
static const char *const LINE_ENDS[] = {"\n", "\r", "\f", "\v", "\x1a", NULL};
static const char *const MINUS[] = {"-", "\u2212", "\u2013", NULL};
static const char *const TIMES[] = {"*", "\u00d7", "\u00b7", NULL};
static const char *const PHI[] = {"phi", "\\phi", "\u03c6", "\u03d5", "\u03a6", NULL};
static const char *const PI[] = {"pi", "\\pi", "\u03c0", NULL};
static const char *const DEGREES[] = {"degrees", "degree", "deg", "\u00b0", "\u00ba", "\u02da", NULL};

static bool take_here(RuleReader *reader, const char *word) {
    bool is_next =
        tolower((unsigned char)*reader->at) == (unsigned char)*word && strncasecmp(reader->at, word, strlen(word)) == 0;
    reader->at += is_next ? strlen(word) : 0;
    return is_next;
}

static bool take_one_here(RuleReader *reader, const char *const *words) {
    while (*words && !take_here(reader, *words)) {
        words++;
    }
    return *words != NULL;
}

static bool take_comment(RuleReader *reader) {
    if (take_here(reader, "#") || take_here(reader, "//")) {
        reader->at += strcspn(reader->at, "\r\n");
        return true;
    }
    const char *end = strncmp(reader->at, "/*", 2) == 0 ? strstr(reader->at + 2, "*/") : NULL;
    reader->at = end ? end + 2 : reader->at;
    return end != NULL;
}

void reader_skip_spaces(RuleReader *reader) {
    while (!isgraph((unsigned char)*reader->at) && take_one_here(reader, SPACES)) {
    }
}

void reader_skip_blanks(RuleReader *reader) {
    do {
        reader_skip_spaces(reader);
    } while (take_one_here(reader, LINE_ENDS) || take_comment(reader));
}

bool reader_take(RuleReader *reader, const char *word) {
    reader_skip_blanks(reader);
    return take_here(reader, word);
}

static bool take_one(RuleReader *reader, const char *const *words) {
    reader_skip_blanks(reader);
    return take_one_here(reader, words);
}

static bool refuse_digits(RuleReader *reader, const char *start) {
    reader->at = start;
    return FAIL(reader->error, "this number needs more than 18 digits; write a fraction, such as 100/3");
}

static bool take_exponent(RuleReader *reader, Fraction *value) {
    const char *digits = tolower((unsigned char)*reader->at) == 'e' ? reader->at + 1 : "";
    Fraction step = *digits == '-' ? (Fraction){1, 10} : (Fraction){10, 1};
    digits += *digits == '-' || *digits == '+';
    int exponent = 0;
    for (; isdigit((unsigned char)*digits) && exponent < 100; reader->at = ++digits) {
        exponent = 10 * exponent + (*digits - '0');
    }
    while (exponent > 0 && fraction_multiply(*value, step, value)) {
        exponent--;
    }
    return exponent == 0;
}

static bool take_decimal(RuleReader *reader, Fraction *value) {
    const char *start = reader->at;
    bool fits = true;
    *value = (Fraction){0, 1};
    for (; isdigit((unsigned char)*reader->at); reader->at++) {
        fits = fits && fraction_multiply(*value, (Fraction){10, 1}, value) &&
               fraction_add(*value, (Fraction){*reader->at - '0', 1}, value);
    }
    reader->at += *reader->at == '.';
    Fraction place = {1, 1}, digit;
    for (bool has_place = true; isdigit((unsigned char)*reader->at); reader->at++) {
        has_place = has_place && fraction_multiply(place, (Fraction){1, 10}, &place);
        fits = fits && (*reader->at == '0' ||
                        (has_place && fraction_multiply(place, (Fraction){*reader->at - '0', 1}, &digit) &&
                         fraction_add(*value, digit, value)));
    }
    return (fits && take_exponent(reader, value)) || refuse_digits(reader, start);
}

static bool is_at_decimal(const RuleReader *reader) {
    return isdigit((unsigned char)reader->at[*reader->at == '.']);
}

// Only an angle may contain phi, pi or a unit. `depth` counts the open brackets.
typedef struct {
    bool is_angle;
    int depth;
} ExpressionContext;

static bool take_sum(RuleReader *reader, ExpressionContext context, RuleAngle *sum);

static bool take_symbol(RuleReader *reader, RuleAngle *value) {
    bool is_phi = take_one(reader, PHI);
    *value = (RuleAngle){{is_phi ? 0 : 180, 1}, {is_phi, 1}};
    return is_phi || take_one(reader, PI);
}

static bool take_factor(RuleReader *reader, ExpressionContext context, RuleAngle *factor) {
    if (context.depth < MAX_BRACKET_DEPTH && reader_take(reader, "(")) {
        context.depth++;
        return take_sum(reader, context, factor) && (reader_take(reader, ")") || FAIL(reader->error, "expected )"));
    }
    if (context.is_angle && take_symbol(reader, factor)) {
        return true;
    }
    if (!is_at_decimal(reader)) {
        return FAIL(reader->error, context.is_angle ? "expected an angle in degrees, such as 90 or 120+2*phi"
                                                    : "expected a number, such as 0.5 or 1/3");
    }
    factor->per_phi = (Fraction){0, 1};
    if (!take_decimal(reader, &factor->degrees)) {
        return false;
    }
    if (context.is_angle) {
        take_one(reader, DEGREES);
    }
    return true;
}

static bool scale_angle(RuleAngle *angle, Fraction factor) {
    return fraction_multiply(angle->degrees, factor, &angle->degrees) &&
           fraction_multiply(angle->per_phi, factor, &angle->per_phi);
}

static bool multiply_or_divide(RuleReader *reader, const char *start, RuleAngle *product, RuleAngle factor,
                               bool divides) {
    bool has_phi = factor.per_phi.numerator != 0;
    if (has_phi && (divides || product->per_phi.numerator != 0)) {
        reader->at = start;
        return FAIL(reader->error, "an angle must be linear in phi");
    }
    Fraction by = has_phi ? product->degrees : factor.degrees;
    if (divides && !fraction_make(by.denominator, by.numerator, &by)) {
        reader->at = start;
        return FAIL(reader->error, "this divides by zero");
    }
    *product = has_phi ? factor : *product;
    return scale_angle(product, by) || refuse_digits(reader, start);
}

// `2phi` and `2 pi/3` need no multiplication sign.
static bool take_product(RuleReader *reader, ExpressionContext context, RuleAngle *product) {
    reader_skip_blanks(reader);
    const char *start = reader->at;
    bool valid = take_factor(reader, context, product);
    for (RuleAngle factor; valid;) {
        bool divides = reader_take(reader, "/");
        if (divides || take_one(reader, TIMES)) {
            reader_skip_blanks(reader);
            valid = take_factor(reader, context, &factor);
        } else if (!context.is_angle || !take_symbol(reader, &factor)) {
            return true;
        }
        valid = valid && multiply_or_divide(reader, start, product, factor, divides);
    }
    return false;
}

static bool take_sum(RuleReader *reader, ExpressionContext context, RuleAngle *sum) {
    const char *start = reader->at;
    *sum = (RuleAngle){{0, 1}, {0, 1}};
    for (bool is_first = true;; is_first = false) {
        bool is_negative = take_one(reader, MINUS);
        if (!is_negative && !reader_take(reader, "+") && !is_first) {
            return true;
        }
        RuleAngle term;
        if (!take_product(reader, context, &term)) {
            return false;
        }
        if (!scale_angle(&term, (Fraction){is_negative ? -1 : 1, 1}) ||
            !fraction_add(sum->degrees, term.degrees, &sum->degrees) ||
            !fraction_add(sum->per_phi, term.per_phi, &sum->per_phi)) {
            return refuse_digits(reader, start);
        }
    }
}

bool reader_take_angle(RuleReader *reader, RuleAngle *angle) {
    reader_skip_blanks(reader);
    const char *start = reader->at;
    if (!take_sum(reader, (ExpressionContext){.is_angle = true}, angle)) {
        return false;
    }
    if (fabs(fraction_value(angle->degrees)) > MAX_DEGREES || fabs(fraction_value(angle->per_phi)) > MAX_PER_PHI) {
        reader->at = start;
        return FAIL(reader->error, "an angle is at most %d degrees and %d times phi", MAX_DEGREES, MAX_PER_PHI);
    }
    return true;
}

bool reader_take_scale(RuleReader *reader, Fraction *scale) {
    reader_skip_blanks(reader);
    const char *start = reader->at;
    RuleAngle sum;
    if (!take_sum(reader, (ExpressionContext){0}, &sum)) {
        return false;
    }
    *scale = sum.degrees;
    double size = fabs(fraction_value(*scale));
    if (size != 0 && (size > MAX_SCALE || size < 1 / MAX_SCALE)) {
        reader->at = start;
        return FAIL(reader->error, "a move is 0, or from %g to %g times the distance", 1 / MAX_SCALE, MAX_SCALE);
    }
    return true;
}
