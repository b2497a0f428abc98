#include "base/fields.h"

#include "base/names.h"
#include "base/number.h"
#include "base/text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

bool fail_in_field(const cJSON *item, Error *error) {
    return item && item->string ? FAIL_IN(error, "%s", excerpt(item->string).text) : false;
}

static bool fail_must_be(const cJSON *item, const char *what, Error *error) {
    error_set(error, "must be %s", what);
    return fail_in_field(item, error);
}

bool read_object(const cJSON *item, const char *const *known, Error *error) {
    if (!cJSON_IsObject(item)) {
        return FAIL(error, "must be an object, {...}");
    }
    int index;
    for (const cJSON *member = item->child; member; member = member->next) {
        if (!name_parse(known, member->string, "field", &index, error)) {
            return false;
        }
    }
    return true;
}

bool require_field(const cJSON *object, const char *key, Error *error) {
    return json_get(object, key) || FAIL(error, "\"%s\" is missing", key);
}

static bool read_finite(const cJSON *item, double *value, Error *error) {
    if (cJSON_IsString(item)) {
        return number_parse(item->valuestring, value, error) || fail_in_field(item, error);
    }
    *value = item->valuedouble;
    return (cJSON_IsNumber(item) && isfinite(*value)) || fail_must_be(item, "a finite number", error);
}

static bool store_in_range(const cJSON *item, double number, double low, double high, double *value, Error *error) {
    if (number < low || number > high) {
        error_set(error, "must be from %g to %g, not %.15g", low, high, number);
        return fail_in_field(item, error);
    }
    *value = number + 0.0; // turns -0 into 0
    return true;
}

bool read_number(const cJSON *item, double low, double high, double *value, Error *error) {
    double number;
    return !item || (read_finite(item, &number, error) && store_in_range(item, number, low, high, value, error));
}

bool read_positive(const cJSON *item, double *value, Error *error) {
    return !item || (read_finite(item, value, error) && (*value > 0 || fail_must_be(item, "greater than 0", error)));
}

bool read_int64(const cJSON *item, int64_t low, int64_t high, int64_t *value, Error *error) {
    double number;
    return !item || (read_finite(item, &number, error) &&
                     (integer_from_number(number, low, high, value, error) || fail_in_field(item, error)));
}

bool read_int(const cJSON *item, int low, int high, int *value, Error *error) {
    int64_t number = *value;
    bool valid = read_int64(item, low, high, &number, error);
    *value = (int)number;
    return valid;
}

bool read_bool(const cJSON *item, bool *value, Error *error) {
    static const char *const spellings[] = {"false", "true", "no", "yes", NULL};
    if (!item) {
        return true;
    }
    int spelling = cJSON_IsString(item) ? name_find(spellings, item->valuestring) : -1;
    if (spelling < 0 && !cJSON_IsBool(item)) {
        return fail_must_be(item, "true or false", error);
    }
    *value = cJSON_IsTrue(item) || spelling % 2 == 1;
    return true;
}

bool read_angle(const cJSON *item, double low, double high, double *degrees, Error *error) {
    if (!cJSON_IsString(item)) {
        return read_number(item, low, high, degrees, error);
    }
    double angle;
    if (!angle_parse(item->valuestring, &angle, NULL, error)) {
        return fail_in_field(item, error);
    }
    return store_in_range(item, angle, low, high, degrees, error);
}

bool read_point(const cJSON *item, Vec2 *point, Error *error) {
    if (!item) {
        return true;
    }
    if (!cJSON_IsArray(item) || cJSON_GetArraySize(item) != 2) {
        return fail_must_be(item, "a point, [x, y]", error);
    }
    return (read_finite(item->child, &point->x, error) && read_finite(item->child->next, &point->y, error)) ||
           fail_in_field(item, error);
}

bool read_string(const cJSON *item, char *string, size_t size, Error *error) {
    assert(size > 0);
    if (!item) {
        return true;
    }
    if (!cJSON_IsString(item)) {
        return fail_must_be(item, "a string", error);
    }
    size_t length = strlen(item->valuestring);
    if (length >= size) {
        error_set(error, "is longer than the limit of %zu bytes", size - 1);
        return fail_in_field(item, error);
    }
    memcpy(string, item->valuestring, length + 1);
    return true;
}

bool read_name(const cJSON *item, const char *const *names, const char *thing, int *index, Error *error) {
    if (!item) {
        return true;
    }
    if (!cJSON_IsString(item)) {
        return fail_must_be(item, "a name in quotes", error);
    }
    return name_parse(names, item->valuestring, thing, index, error) || fail_in_field(item, error);
}

static bool children_match(const cJSON *item, const cJSON *expected) {
    if (item->type != expected->type || cJSON_GetArraySize(item) != cJSON_GetArraySize(expected)) {
        return false;
    }
    const cJSON *in_order = item->child;
    for (const cJSON *child = expected->child; child; child = child->next, in_order = in_order->next) {
        if (!json_matches(child->string ? json_get(item, child->string) : in_order, child)) {
            return false;
        }
    }
    return true;
}

// Writes a form that is the same for all spellings of one decimal: its digits without leading and trailing zeros, then
// its sign and its exponent. The form of 0 is empty.
static void write_normal_form(const char *number, Text *out) {
    long double exponent = 0; // exact for any exponent that askew writes
    bool has_point = false;
    const char *at = number + strspn(number, "+- ");
    for (; *at && strchr(".0123456789", *at); at++) {
        has_point = has_point || *at == '.';
        if (*at != '.' && (*at != '0' || out->length)) {
            text_add_char(out, *at);
        }
        exponent -= has_point && *at != '.';
    }
    for (; out->length && out->data[out->length - 1] == '0'; exponent++) {
        text_end_at(out, out->data + out->length - 1);
    }
    if (out->length) {
        text_printf(out, "%c%.0Lf", *number == '-' ? '-' : '+', exponent + (*at ? strtold(at + 1, NULL) : 0));
    }
}

// Whether the number is spelt as askew writes a double, and so has no more digits than a double holds.
static bool is_plain_double(const cJSON *item) {
    Text plain = {0};
    text_add_number(&plain, item->valuedouble);
    bool is_plain = item->valuestring && strcmp(plain.data, item->valuestring) == 0;
    text_free(&plain);
    return is_plain;
}

// Outside a double's normal range, different numbers are read as the same double, so their digits are compared.
static bool same_digits(const cJSON *a, const cJSON *b) {
    Text forms[2] = {{0}, {0}};
    write_normal_form(a->valuestring ? a->valuestring : "0", &forms[0]);
    write_normal_form(b->valuestring ? b->valuestring : "0", &forms[1]);
    bool same = strcmp(text_string(&forms[0]), text_string(&forms[1])) == 0;
    text_free(&forms[0]);
    text_free(&forms[1]);
    return same;
}

bool json_matches(const cJSON *item, const cJSON *expected) {
    Error ignored;
    if (!item || cJSON_IsNull(expected)) {
        return (!item || cJSON_IsNull(item)) && cJSON_IsNull(expected);
    }
    if (cJSON_IsNumber(expected)) {
        double number = item->valuedouble;
        return (cJSON_IsNumber(item) || read_finite(item, &number, &ignored)) && number == expected->valuedouble &&
               (isnormal(number) || (isfinite(number) && is_plain_double(expected)) || same_digits(item, expected));
    }
    if (cJSON_IsBool(expected)) {
        bool value = false;
        return read_bool(item, &value, &ignored) && value == (bool)cJSON_IsTrue(expected);
    }
    if (cJSON_IsString(expected)) {
        return cJSON_IsString(item) && names_equal(item->valuestring, expected->valuestring);
    }
    return children_match(item, expected);
}
