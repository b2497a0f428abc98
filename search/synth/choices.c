// The expansions of a text are numbered like a number in mixed radix, with one digit for each choice. A sequence of
// choices has the product of their counts, and a choice has the sum of the counts of its options. So any one expansion
// can be written directly from its index, without listing the others. Ranges are computed in exact fractions.
#include "search/synth/choices.h"

#include "base/growth.h"
#include "proto/rules_reader.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CHOICE_DEPTH = 8 };

// An error, and its position in the text.
typedef struct {
    const char *at;
    Error *error;
} ChoiceError;

static bool fail_at(ChoiceError *failure, const char *at, const char *why) {
    failure->at = at;
    return FAIL(failure->error, "%s", why);
}

// Returns the matching closing brace, or the end of the text if there is none.
static const char *find_close(const char *brace) {
    const char *at = brace + 1;
    for (int depth = 0; *at && (*at != '}' || depth > 0); at++) {
        depth += (*at == '{') - (*at == '}');
    }
    return at;
}

const char *choice_end(const char *brace) {
    return find_close(brace) + 1;
}

static TextSpan trimmed(TextSpan span) {
    while (span.begin < span.end && isspace((unsigned char)*span.begin)) {
        span.begin++;
    }
    while (span.begin < span.end && isspace((unsigned char)span.end[-1])) {
        span.end--;
    }
    return span;
}

// Removes the next option from `rest`, which lies within braces, and returns it. A comma inside brackets does not
// separate options. A bracket that stands alone is an option itself, as in {[,(}.
static TextSpan take_option(TextSpan *rest) {
    const char *at = rest->begin;
    for (int depth = 0; at < rest->end && (depth > 0 || *at != ','); at = *at == '{' ? choice_end(at) : at + 1) {
        bool opens = (*at == '(' || *at == '[') && !strchr(",}", at[1 + strspn(at + 1, " ")]);
        depth += opens - (depth > 0 && (*at == ')' || *at == ']'));
    }
    TextSpan option = trimmed((TextSpan){rest->begin, at});
    rest->begin = at + 1;
    return option;
}

// Returns the first ".." outside nested choices, or NULL.
static const char *find_dots(TextSpan span) {
    for (const char *at = span.begin; at + 1 < span.end; at = *at == '{' ? choice_end(at) : at + 1) {
        if (at[0] == '.' && at[1] == '.') {
            return at;
        }
    }
    return NULL;
}

typedef struct {
    RuleAngle first;
    Fraction step;
    int64_t count;
} ChoiceRange;

static bool read_bound(TextSpan span, RuleAngle *value, ChoiceError *failure) {
    Text text = {0};
    text_add_bytes(&text, span.begin, (size_t)(span.end - span.begin));
    RuleReader reader = {text_string(&text), failure->error};
    bool valid = reader_take_angle(&reader, value);
    reader_skip_blanks(&reader);
    valid = valid && !*reader.at;
    text_free(&text);
    return valid || fail_at(failure, span.begin,
                            "a range is LO..HI or LO..HI..STEP, with numbers up to 3600, such as "
                            "{100..170..5}");
}

static bool range_value(const ChoiceRange *range, int64_t index, RuleAngle *value) {
    *value = range->first;
    Fraction offset;
    return fraction_multiply(range->step, (Fraction){index, 1}, &offset) &&
           fraction_add(value->degrees, offset, &value->degrees);
}

static bool count_range(ChoiceRange *range, RuleAngle last, const char *at, ChoiceError *failure) {
    Fraction first = range->first.degrees;
    Fraction steps;
    if (!fraction_is(last.per_phi, range->first.per_phi.numerator, range->first.per_phi.denominator)) {
        return fail_at(failure, at, "both ends of a range must have the same multiple of phi");
    }
    if (!fraction_add(last.degrees, (Fraction){-first.numerator, first.denominator}, &steps) ||
        !fraction_multiply(steps, (Fraction){range->step.denominator, range->step.numerator}, &steps) ||
        (double)first.denominator * (double)range->step.denominator > 1e13) {
        return fail_at(failure, at, "the numbers of this range have too many digits");
    }
    range->count = steps.numerator / steps.denominator + 1;
    return steps.numerator >= 0 || fail_at(failure, at, "this range runs backward; write LO..HI..STEP");
}

static bool read_range(TextSpan option, ChoiceRange *range, ChoiceError *failure) {
    const char *dots = find_dots(option);
    const char *more_dots = find_dots((TextSpan){dots + 2, option.end});
    RuleAngle last;
    RuleAngle step = {{1, 1}, {0, 1}};
    if (!read_bound((TextSpan){option.begin, dots}, &range->first, failure) ||
        !read_bound((TextSpan){dots + 2, more_dots ? more_dots : option.end}, &last, failure) ||
        (more_dots && !read_bound((TextSpan){more_dots + 2, option.end}, &step, failure))) {
        return false;
    }
    range->step = step.degrees;
    if (step.degrees.numerator <= 0 || step.per_phi.numerator != 0) {
        return fail_at(failure, more_dots ? more_dots + 2 : dots, "a range's step is a number above 0");
    }
    return count_range(range, last, option.begin, failure);
}

static bool count_span(TextSpan span, int depth, double *count, ChoiceError *failure);

static bool count_option(TextSpan option, int depth, double *count, ChoiceError *failure) {
    ChoiceRange range = {0};
    if (!find_dots(option)) {
        return count_span(option, depth, count, failure);
    }
    bool valid = read_range(option, &range, failure);
    *count = (double)range.count;
    return valid;
}

static bool count_choice(const char *brace, int depth, double *count, ChoiceError *failure) {
    const char *end = choice_end(brace);
    if (!end[-1]) {
        return fail_at(failure, brace, "this choice has no closing }");
    }
    TextSpan rest = {brace + 1, end - 1};
    const char *colon = memchr(brace, ':', (size_t)(end - brace));
    if (colon) {
        return fail_at(failure, colon,
                       "a choice lies within one guard or one move, so it holds no colon; a range is "
                       "written {100..170..5}");
    }
    if (trimmed(rest).begin == rest.end || depth == MAX_CHOICE_DEPTH) {
        return fail_at(failure, brace,
                       depth == MAX_CHOICE_DEPTH ? "choices are nested too deeply" : "this choice is empty");
    }
    *count = 0;
    for (double more; rest.begin <= rest.end; *count += more) {
        if (!count_option(take_option(&rest), depth + 1, &more, failure)) {
            return false;
        }
    }
    return true;
}

static bool count_span(TextSpan span, int depth, double *count, ChoiceError *failure) {
    *count = 1;
    for (const char *at = span.begin; at < span.end; at = *at == '{' ? choice_end(at) : at + 1) {
        double options = 1;
        if ((*at == '}' && !fail_at(failure, at, "this } closes no choice")) ||
            (*at == '{' && !count_choice(at, depth, &options, failure))) {
            return false;
        }
        *count *= options;
    }
    return true;
}

bool choices_count(TextSpan span, double *count, const char **error_at, Error *error) {
    ChoiceError found = {span.begin, error};
    bool valid = count_span(span, 0, count, &found);
    *error_at = found.at;
    return valid;
}

static void add_byte(ChoiceExpansion *out, char byte, const char *source) {
    size_t length = out->text.length;
    if (!isspace((unsigned char)byte) || (length > 0 && out->text.data[length - 1] != ' ')) {
        out->sources = grow_array(out->sources, length, sizeof *out->sources);
        out->sources[length] = source;
        text_add_char(&out->text, isspace((unsigned char)byte) ? ' ' : byte);
    }
}

static void expand_range(TextSpan option, int64_t index, ChoiceExpansion *out) {
    ChoiceRange range = {0};
    RuleAngle value;
    Text digits = {0};
    if (read_range(option, &range, &(ChoiceError){.error = &(Error){""}}) && range_value(&range, index, &value)) {
        rule_angle_write(value, &digits);
    }
    for (size_t i = 0; i < digits.length; i++) {
        add_byte(out, digits.data[i], option.begin);
    }
    text_free(&digits);
}

static void expand_choice(const char *brace, int64_t index, ChoiceExpansion *out) {
    TextSpan rest = {brace + 1, choice_end(brace) - 1};
    TextSpan option = take_option(&rest);
    ChoiceError ignored = {.error = &(Error){""}};
    for (double count; count_option(option, 0, &count, &ignored) && (double)index >= count;) {
        index -= (int64_t)count;
        assert(rest.begin <= rest.end);
        option = take_option(&rest);
    }
    (find_dots(option) ? expand_range : choices_expand)(option, index, out);
}

void choices_expand(TextSpan span, int64_t index, ChoiceExpansion *out) {
    assert(index >= 0);
    ChoiceError ignored = {.error = &(Error){""}};
    for (const char *at = span.begin; at < span.end; at = *at == '{' ? choice_end(at) : at + 1) {
        double later = 1;
        if (*at != '{') {
            add_byte(out, *at, at);
        } else if (index == 0 || count_span((TextSpan){choice_end(at), span.end}, 0, &later, &ignored)) {
            expand_choice(at, index / (int64_t)later, out);
            index %= (int64_t)later;
        }
    }
}

void expansion_clear(ChoiceExpansion *expansion) {
    text_clear(&expansion->text);
}

void expansion_free(ChoiceExpansion *expansion) {
    text_free(&expansion->text);
    free(expansion->sources);
}
