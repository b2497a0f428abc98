#include "base/json_scan.h"

#include "base/limits.h"
#include "base/memory.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// cJSON up to 1.7.18 refuses a longer number.
enum { MAX_NUMBER_LENGTH = 63, ESCAPE_BYTES = 6 };

static const char TOO_DEEP[] = "nesting deeper than the limit of 32";

bool scanner_fail_at(const JsonScanner *scanner, const char *at, const char *problem, Error *error) {
    int line = 1;
    for (const char *earlier = scanner->start; earlier < at; earlier++) {
        line += *earlier == '\n' || (*earlier == '\r' && earlier[1] != '\n');
    }
    if (at >= scanner->end) {
        return FAIL(error, "line %d: %s at the end of the text", line, problem);
    }
    size_t shown = strcspn(at, "\r\n");
    return FAIL(error, "line %d: %s near `%s`", line, problem, excerpt_bytes(at, shown < 40 ? shown : 40).text);
}

static void blank(JsonScanner *scanner, const char *until) {
    for (; scanner->at < until; scanner->at++) {
        if (*scanner->at != '\n' && *scanner->at != '\r') {
            *scanner->at = ' ';
        }
    }
}

// Returns the code of a \uXXXX escape, or -1.
static long escaped_code(const char *at) {
    char digits[5] = "";
    for (int i = 0; i < 4; i++) {
        if (at[0] != '\\' || at[1] != 'u' || !isxdigit((unsigned char)at[2 + i])) {
            return -1;
        }
        digits[i] = at[2 + i];
    }
    return strtol(digits, NULL, 16);
}

// cJSON truncates a string at \u0000, and refuses an unpaired surrogate. Leaves `at` on the escape's last byte.
static bool scan_code(JsonScanner *scanner, Error *error) {
    long code = escaped_code(scanner->at);
    if (code < 0 || (code == 0 && !scanner->takes_any_value)) {
        return scanner_fail_at(scanner, scanner->at, "\\u needs four hexadecimal digits, not all zero,", error);
    }
    if (code >> 10 == 0xd800 >> 10 && escaped_code(scanner->at + ESCAPE_BYTES) / 0x400 == 0xdc00 >> 10) {
        scanner->at += ESCAPE_BYTES;
    } else if (scanner->takes_any_value && (code == 0 || code >> 11 == 0xd800 >> 11)) {
        memcpy(scanner->at, (char[]){'\\', 'u', 'f', 'f', 'f', 'd'}, ESCAPE_BYTES);
    }
    scanner->at += ESCAPE_BYTES - 1;
    return true;
}

static bool scan_string(JsonScanner *scanner, Error *error) {
    const char *opening = scanner->at++;
    for (; *scanner->at != '"'; scanner->at++) {
        if (*scanner->at == '\0' || *scanner->at == '\n' || *scanner->at == '\r') {
            return scanner_fail_at(scanner, opening, "a string has no closing quote", error);
        }
        if (*scanner->at != '\\' || !scanner->at[1]) {
            continue;
        }
        if (scanner->at[1] != 'u') {
            scanner->at++;
        } else if (!scan_code(scanner, error)) {
            return false;
        }
    }
    scanner->at++;
    return true;
}

// Records a number that is outside a double's normal range, and shortens one that is too long for cJSON. A short number
// with fewer than three digits of exponent is neither.
static void note_number(JsonScanner *scanner, char *word, size_t length) {
    size_t index = scanner->number_count++;
    size_t mantissa = strspn(word, "-.0123456789");
    if (length <= MAX_NUMBER_LENGTH && length < mantissa + strlen("e100")) {
        return;
    }
    char *end;
    double value = strtod(word, &end);
    if (end != word + length || strspn(word, "-+.eE0123456789") < length) {
        return;
    }
    if (!isnormal(value)) {
        scanner->extremes = reallocate(scanner->extremes, scanner->extreme_count + 1, sizeof(ExtremeNumber));
        char *digits = memcpy(allocate(length + 1, 1), word, length);
        scanner->extremes[scanner->extreme_count++] = (ExtremeNumber){index, digits};
    }
    if (length > MAX_NUMBER_LENGTH) {
        int size = isinf(value) ? snprintf(word, length, "%de999", value < 0 ? -1 : 1)
                                : snprintf(word, length, "%.17g", value);
        memset(word + size, ' ', length - (size_t)size);
    }
}

// Scans a number, true, false or null. Python's True, False and None have the same lengths, and are rewritten.
static bool scan_word(JsonScanner *scanner, Error *error) {
    static const char *const literals[][2] = {{"true", "true"}, {"false", "false"}, {"null", "null"}, {"none", "null"}};
    char *word = scanner->at;
    while (isalnum((unsigned char)*scanner->at) || *scanner->at == '.' || *scanner->at == '+' || *scanner->at == '-') {
        scanner->at++;
    }
    size_t length = (size_t)(scanner->at - word);
    const char *digits = word + (*word == '-');
    if (isdigit((unsigned char)*digits)) {
        bool has_leading_zero = digits[0] == '0' && isdigit((unsigned char)digits[1]);
        if (!has_leading_zero && !scanner->too_deep && !scanner->leaves_numbers) {
            note_number(scanner, word, length);
        }
        return !has_leading_zero || scanner_fail_at(scanner, word, "a number may not start with 0", error);
    }
    for (size_t i = 0; i < COUNT_OF(literals); i++) {
        if (length == strlen(literals[i][0]) && strncasecmp(word, literals[i][0], length) == 0) {
            memcpy(word, literals[i][1], length);
            return true;
        }
    }
    if (strncasecmp(digits, "nan", 3) == 0 || strncasecmp(digits, "inf", 3) == 0) {
        return scanner_fail_at(scanner, word, "a number that is not finite", error);
    }
    bool quoted = *word == '\'' || strncmp(word, "\xe2\x80", 2) == 0;
    return scanner_fail_at(scanner, word, quoted ? "not JSON (it needs straight double quotes)" : "not JSON", error);
}

// Blanks out the contents of the value that is nested too deeply. `at` is on its closing bracket.
static void empty_deep_value(JsonScanner *scanner) {
    const char *closing = scanner->at;
    scanner->at = scanner->too_deep + 1;
    scanner->too_deep = NULL;
    blank(scanner, closing);
}

static bool scan_token(JsonScanner *scanner, Error *error) {
    char first = *scanner->at;
    char *comma = scanner->last_comma;
    scanner->last_comma = first == ',' && scanner->after_value ? scanner->at : NULL;
    scanner->after_value = first != ',' && first != ':' && first != '[' && first != '{';
    if (first == ',' && ++scanner->commas >= MAX_JSON_VALUES) {
        return scanner_fail_at(scanner, scanner->at, "more than the limit of 2,000,000 values", error);
    }
    if (first == '"') {
        return scan_string(scanner, error);
    }
    if (first == '[' || first == '{') {
        if (++scanner->depth > MAX_JSON_DEPTH && !scanner->takes_any_value) {
            return scanner_fail_at(scanner, scanner->at, TOO_DEEP, error);
        }
        scanner->too_deep = scanner->depth == MAX_JSON_DEPTH + 1 ? scanner->at : scanner->too_deep;
    } else if (first == ']' || first == '}') {
        if (--scanner->depth == MAX_JSON_DEPTH) {
            empty_deep_value(scanner);
        }
        if (comma) {
            *comma = ' ';
        }
    } else if (first != ',' && first != ':') {
        return scan_word(scanner, error);
    }
    scanner->at++;
    return true;
}

bool json_scan(JsonScanner *scanner, Error *error) {
    assert(*scanner->end == '\0');
    while (scanner->at < scanner->end) {
        const char *at = scanner->at;
        if (isspace((unsigned char)*at) || (*at == '\x1a' && at + 1 == scanner->end)) { // DOS ends a file with Ctrl-Z
            blank(scanner, at + 1);
        } else if (at[0] == '\xc2' && at[1] == '\xa0') { // a no-break space, pasted from a web page
            blank(scanner, at + 2);
        } else if (at[0] == '#' || (at[0] == '/' && at[1] == '/')) {
            blank(scanner, at + strcspn(at, "\r\n"));
        } else if (at[0] == '/' && at[1] == '*') {
            const char *closing = strstr(at + 2, "*/");
            if (!closing) {
                return scanner_fail_at(scanner, at, "a comment has no end", error);
            }
            blank(scanner, closing + 2);
        } else if (!scan_token(scanner, error)) {
            return false;
        }
    }
    if (scanner->too_deep) {
        return scanner_fail_at(scanner, scanner->too_deep, TOO_DEEP, error);
    }
    return scanner->depth <= 0 || scanner_fail_at(scanner, scanner->end, "a closing bracket is missing", error);
}

void scanner_free(JsonScanner *scanner) {
    for (size_t i = 0; i < scanner->extreme_count; i++) {
        free(scanner->extremes[i].digits);
    }
    free(scanner->extremes);
}
