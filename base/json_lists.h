// Reads JSON but leaves its long lists as text, to be parsed one item at a time. This saves memory, since a cJSON tree
// takes about twenty times the size of its text.
#ifndef ASKEW_BASE_JSON_LISTS_H
#define ASKEW_BASE_JSON_LISTS_H

#include "base/json.h"

// Like json_read, with the same errors. A list under one of the `keys` can be read only through a JsonList, and only
// until the root is deleted. `keys` ends with NULL, or is itself NULL. With `keys`, a `max_values` other than 0 limits
// the size of the tree.
cJSON *json_read_keeping_lists(const char *bytes, size_t count, const char *const *keys, size_t max_values,
                               Error *error);

// An iterator over a list, whether that was parsed or left as text.
typedef struct {
    const cJSON *next;
    const char *text;
    cJSON *parsed; // owned: the latest item of a list that is text
} JsonList;

// Returns false if the value is not a list.
bool json_list_open(JsonList *list, const cJSON *value);
// Returns NULL at the end. An item is valid until the next call.
const cJSON *json_list_next(JsonList *list);
void json_list_close(JsonList *list);

#endif
