// JSON whose long lists stay text, and are parsed an item at a time. A tree takes about twenty times its text.
#ifndef ASKEW_JSON_LISTS_H
#define ASKEW_JSON_LISTS_H

#include "base/json.h"

// As json_read, with the same errors. A list under one of the `keys` can be read only as a JsonList, and only while
// the root lasts. The keys end with NULL; for none, give NULL.
cJSON *json_read_keeping_lists(const char *bytes, size_t count, const char *const *keys, Error *error);

// A way through a list of either kind.
typedef struct {
    const cJSON *next;
    const char *text;
    cJSON *parsed; // owned: the latest item of a list that is text
} JsonList;

// False where the value is no list.
bool json_list_open(JsonList *list, const cJSON *value);
// NULL at the end. An item lasts until the next call.
const cJSON *json_list_next(JsonList *list);
void json_list_close(JsonList *list);

#endif
