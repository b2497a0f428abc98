// The expansions of a text are numbered like a number in mixed radix, with one digit for each choice. A sequence of
// choices has the product of their counts, and a choice has the sum of the counts of its options. So any one expansion
// can be written directly from its index, without listing the others. Each choice is read once, into a list of options
// that is searched by bisection. Ranges are computed in exact fractions.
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

static bool read_range(TextSpan option, const char *dots, ChoiceRange *range, ChoiceError *failure) {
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

typedef struct {
    TextSpan text;
    ChoiceRange range; // its count is 0 if the option is no range
    double first;      // the number of the choice's expansions that come before this option's
} ChoiceOption;

struct Choice {
    const char *end;
    ChoiceOption *options;
    size_t option_count;
    double count;
};

static Choice **choice_at(const Choices *choices, const char *brace) {
    assert(brace >= choices->text.begin && brace < choices->text.end && *brace == '{');
    return &choices->by_offset[brace - choices->text.begin];
}

double choices_count(const Choices *choices, TextSpan span) {
    double count = 1;
    for (const char *at = span.begin; at < span.end; at = *at == '{' ? (*choice_at(choices, at))->end : at + 1) {
        count *= *at == '{' ? (*choice_at(choices, at))->count : 1;
    }
    return count;
}

static bool read_span(Choices *choices, TextSpan span, int depth, ChoiceError *failure);

static bool read_option(Choices *choices, Choice *choice, TextSpan text, int depth, ChoiceError *failure) {
    ChoiceOption option = {text, .first = choice->count};
    const char *dots = find_dots(text);
    if (dots ? !read_range(text, dots, &option.range, failure) : !read_span(choices, text, depth, failure)) {
        return false;
    }
    choice->count += dots ? (double)option.range.count : choices_count(choices, text);
    choice->options = grow_array(choice->options, choice->option_count, sizeof(ChoiceOption));
    choice->options[choice->option_count++] = option;
    return true;
}

static bool read_choice(Choices *choices, const char *brace, int depth, ChoiceError *failure) {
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
    Choice *choice = *choice_at(choices, brace) = allocate(1, sizeof(Choice));
    choice->end = end;
    while (rest.begin <= rest.end) {
        if (!read_option(choices, choice, take_option(&rest), depth + 1, failure)) {
            return false;
        }
    }
    return true;
}

static bool read_span(Choices *choices, TextSpan span, int depth, ChoiceError *failure) {
    for (const char *at = span.begin; at < span.end; at = *at == '{' ? choice_end(at) : at + 1) {
        if ((*at == '}' && !fail_at(failure, at, "this } closes no choice")) ||
            (*at == '{' && !read_choice(choices, at, depth, failure))) {
            return false;
        }
    }
    return true;
}

bool choices_read(Choices *choices, const char *text, const char **error_at, Error *error) {
    *choices = (Choices){{text, text + strlen(text)}, allocate(strlen(text), sizeof(Choice *))};
    ChoiceError found = {text, error};
    bool valid = read_span(choices, choices->text, 0, &found);
    *error_at = found.at;
    return valid;
}

void choices_free(Choices *choices) {
    for (ptrdiff_t i = 0; i < choices->text.end - choices->text.begin; i++) {
        if (choices->by_offset[i]) {
            free(choices->by_offset[i]->options);
            free(choices->by_offset[i]);
        }
    }
    free(choices->by_offset);
}

static void add_byte(ChoiceExpansion *out, char byte, const char *source) {
    size_t length = out->text.length;
    if (!isspace((unsigned char)byte) || (length > 0 && out->text.data[length - 1] != ' ')) {
        out->sources = grow_array(out->sources, length, sizeof *out->sources);
        out->sources[length] = source;
        text_add_char(&out->text, isspace((unsigned char)byte) ? ' ' : byte);
    }
}

static void expand_range(const ChoiceOption *option, int64_t index, ChoiceExpansion *out) {
    RuleAngle value;
    Text digits = {0};
    if (range_value(&option->range, index, &value)) {
        rule_angle_write(value, &digits);
    }
    for (size_t i = 0; i < digits.length; i++) {
        add_byte(out, digits.data[i], option->text.begin);
    }
    text_free(&digits);
}

static void expand_choice(const Choices *choices, const Choice *choice, int64_t index, ChoiceExpansion *out) {
    assert((double)index < choice->count);
    size_t low = 0;
    for (size_t high = choice->option_count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(choice->options[middle].first <= (double)index ? &low : &high) = middle;
    }
    const ChoiceOption *option = &choice->options[low];
    if (option->range.count) {
        expand_range(option, index - (int64_t)option->first, out);
    } else {
        choices_expand(choices, option->text, index - (int64_t)option->first, out);
    }
}

void choices_expand(const Choices *choices, TextSpan span, int64_t index, ChoiceExpansion *out) {
    assert(index >= 0);
    int64_t later = index ? (int64_t)choices_count(choices, span) : 0; // the expansions of what is still to come
    for (const char *at = span.begin; at < span.end; at = *at == '{' ? (*choice_at(choices, at))->end : at + 1) {
        if (*at != '{') {
            add_byte(out, *at, at);
            continue;
        }
        const Choice *choice = *choice_at(choices, at);
        later = index ? later / (int64_t)choice->count : 1;
        expand_choice(choices, choice, index / later, out);
        index %= later;
    }
}

void expansion_clear(ChoiceExpansion *expansion) {
    text_clear(&expansion->text);
}

void expansion_free(ChoiceExpansion *expansion) {
    text_free(&expansion->text);
    free(expansion->sources);
}
