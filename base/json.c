#include "base/json.h"

#include "base/encoding.h"
#include "base/json_scan.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "base/names.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static int compare_keys(const void *a, const void *b) {
    return names_compare(*(const char *const *)a, *(const char *const *)b);
}

static bool refuse_duplicate(const char *key, Error *error) {
    return FAIL(error, "duplicate key \"%s\"; keep one of the two", excerpt(key).text);
}

// Sorting keeps an object with very many keys from costing quadratic time.
static bool has_distinct_keys(const cJSON *object, Error *error) {
    const char **keys = allocate((size_t)cJSON_GetArraySize(object), sizeof *keys);
    size_t count = 0;
    for (const cJSON *member = object->child; member; member = member->next) {
        keys[count++] = member->string;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    bool distinct = true;
    for (size_t i = 1; distinct && i < count; i++) {
        distinct = !names_equal(keys[i - 1], keys[i]) || refuse_duplicate(keys[i], error);
    }
    free(keys);
    return distinct;
}

static bool check_keys(const cJSON *item, Error *error) {
    if (cJSON_IsObject(item) && !has_distinct_keys(item, error)) {
        return false;
    }
    int index = 0;
    for (const cJSON *child = item->child; child; child = child->next, index++) {
        if (!check_keys(child, error)) {
            return child->string ? FAIL_IN(error, "%s", excerpt(child->string).text) : FAIL_IN(error, "item %d", index);
        }
    }
    return true;
}

// Looks for duplicates only among the keys that will be read.
static bool check_known_keys(const cJSON *root, const char *const *known, Error *error) {
    uint64_t seen = 0;
    for (const cJSON *member = cJSON_IsObject(root) ? root->child : NULL; member; member = member->next) {
        int index = name_find(known, member->string);
        assert(index < 64); // `seen` has a bit for each key
        if (index >= 0 && seen >> index & 1) {
            return refuse_duplicate(member->string, error);
        }
        seen |= index >= 0 ? UINT64_C(1) << index : 0;
    }
    return true;
}

// Stores the original digits of each extreme number. The scanner identifies them by their index among all numbers, and
// this visits the numbers in the same order.
static void attach_digits(cJSON *item, const JsonScanner *scanner, size_t *numbers, size_t *attached) {
    for (; item && *attached < scanner->extreme_count; item = item->next) {
        if (cJSON_IsNumber(item) && (*numbers)++ == scanner->extremes[*attached].index) {
            item->valuestring = duplicate_string(scanner->extremes[(*attached)++].digits);
        }
        attach_digits(item->child, scanner, numbers, attached);
    }
}

static cJSON *parse_scanned(const Text *text, const JsonScanner *scanner, const char *const *known, Error *error) {
    const char *stop = text->data;
    cJSON *root = cJSON_ParseWithLengthOpts(text->data, text->length + 1, &stop, false);
    stop += strspn(stop, " \r\n");
    if (!root && text->data[strspn(text->data, " \r\n")] == '\0') {
        error_set(error, "it is empty, where JSON was expected");
    } else if (!root) {
        scanner_fail_at(scanner, stop, "not JSON (is a comma, colon or quote missing?)", error);
    } else if (stop < scanner->end) {
        scanner_fail_at(scanner, stop, "trailing text after the JSON value", error);
    } else if (known ? check_known_keys(root, known, error) : check_keys(root, error)) {
        attach_digits(root, scanner, &(size_t){0}, &(size_t){0});
        return root;
    }
    cJSON_Delete(root);
    return NULL;
}

cJSON *json_read_open(const char *bytes, size_t count, const char *const *known, Error *error) {
    Text text = {0};
    cJSON *root = NULL;
    if (decode_text(&text, bytes, count, error)) {
        JsonScanner scanner = {text.data, text.data, text.data + text.length, .takes_any_value = known != NULL};
        root = json_scan(&scanner, error) ? parse_scanned(&text, &scanner, known, error) : NULL;
        scanner_free(&scanner);
    }
    text_free(&text);
    return root;
}

cJSON *json_read(const char *bytes, size_t count, Error *error) {
    return json_read_open(bytes, count, NULL, error);
}

const char *json_error_on_one_line(const Error *error) {
    static const char prefix[] = "line 1: ";
    return error->text + (strncmp(error->text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0);
}

static cJSON *member_named(const cJSON *object, const char *key) {
    for (cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member; member = member->next) {
        if (names_equal(member->string, key)) {
            return member;
        }
    }
    return NULL;
}

const cJSON *json_get(const cJSON *object, const char *key) {
    const cJSON *member = member_named(object, key);
    return cJSON_IsNull(member) ? NULL : member;
}

const char *json_get_string(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(json_get(object, key));
}

void json_remove(cJSON *object, const char *key) {
    cJSON *member = member_named(object, key);
    if (member) {
        cJSON_Delete(cJSON_DetachItemViaPointer(object, member));
    }
}

// NOLINTNEXTLINE(misc-no-recursion): json_read bounds the depth
void json_write(const cJSON *item, Text *out) {
    if (cJSON_IsString(item)) {
        json_write_string(out, item->valuestring);
    } else if (cJSON_IsNumber(item) && !isfinite(item->valuedouble) && item->valuestring) {
        text_add(out, item->valuestring);
    } else if (cJSON_IsNumber(item)) {
        text_add_number(out, item->valuedouble);
    } else if (cJSON_IsObject(item)) {
        json_open_object(out);
        for (const cJSON *member = item->child; member; member = member->next) {
            json_write(member, json_escaped_key(out, member->string));
        }
        json_close_object(out);
    } else if (cJSON_IsArray(item)) {
        json_open_array(out);
        for (const cJSON *child = item->child; child; child = child->next) {
            json_write(child, json_item(out));
        }
        json_close_array(out);
    } else if (cJSON_IsBool(item)) {
        json_write_bool(out, cJSON_IsTrue(item));
    } else {
        text_add(out, "null");
    }
}
