// Reads JSON as people save it, and refuses what cJSON would silently misread.
#ifndef ASKEW_JSON_H
#define ASKEW_JSON_H

#include "base/error.h"
#include "base/text.h"

#include <cjson/cJSON.h>

// Takes any encoding of decode_text, comments and trailing commas. Refuses duplicate keys, trailing garbage, `01`,
// NaN, \u0000 and deep nesting. Gives a tree for cJSON_Delete, or NULL and an error that has the line. A number
// beyond a double's normal range keeps its digits in `valuestring`.
cJSON *json_read(const char *bytes, size_t count, Error *error);
// The same for an object of which only the `known` keys are read (at most 64, then NULL). It takes any valid JSON in
// the others: \u0000 and half a surrogate pair become U+FFFD, and what is nested too deeply is dropped.
cJSON *json_read_open(const char *bytes, size_t count, const char *const *known, Error *error);

// The text of an error from json_read without its "line 1: ", for callers that count lines themselves.
const char *json_error_on_one_line(const Error *error);

// The member whose name equals `key` by names_equal, or NULL. A null value counts as absent.
const cJSON *json_get(const cJSON *object, const char *key);
// That member's string, or NULL.
const char *json_get_string(const cJSON *object, const char *key);
// Deletes that member, if it is there.
void json_remove(cJSON *object, const char *key);

// On one line, with every digit of its numbers.
void json_write(const cJSON *item, Text *out);

#endif
