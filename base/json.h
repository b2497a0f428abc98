// Reads JSON as people save it, and refuses what cJSON would silently misread.
#ifndef ASKEW_BASE_JSON_H
#define ASKEW_BASE_JSON_H

#include "base/error.h"
#include "base/text.h"

#include <cjson/cJSON.h>

// Accepts any encoding that decode_text does, comments, and trailing commas. Refuses duplicate keys, trailing text,
// `01`, NaN, \u0000 and deep nesting. Returns a tree to free with cJSON_Delete, or NULL and an error that names the
// line. A number outside a double's normal range keeps its digits in `valuestring`.
cJSON *json_read(const char *bytes, size_t count, Error *error);
// The same, for an object of which only the `known` keys will be read (at most 64, ending with NULL). The other members
// may hold any valid JSON: \u0000 and unpaired surrogates become U+FFFD, and values that are nested too deeply are
// emptied.
cJSON *json_read_open(const char *bytes, size_t count, const char *const *known, Error *error);

// Returns the text of an error from json_read without its "line 1: ", for callers that count lines themselves.
const char *json_error_on_one_line(const Error *error);

// Returns the member whose name equals `key` by names_equal, or NULL. A null value counts as absent.
const cJSON *json_get(const cJSON *object, const char *key);
// Returns that member's string, or NULL.
const char *json_get_string(const cJSON *object, const char *key);
// Deletes that member, if it is there.
void json_remove(cJSON *object, const char *key);

// Writes the value on one line. Every number reads back as the same double.
void json_write(const cJSON *item, Text *out);

#endif
