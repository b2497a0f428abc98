// Typed readers for JSON values. If the value is absent (NULL), each leaves its output unchanged, so the caller sets
// the default first. Each names the field in its error. Numbers and booleans may be in quotes.
#ifndef ASKEW_BASE_FIELDS_H
#define ASKEW_BASE_FIELDS_H

#include "base/geometry.h"
#include "base/json.h"

#include <stdint.h>

// Checks that `item` is an object, and that all its keys are in `known`, which ends with NULL.
bool read_object(const cJSON *item, const char *const *known, Error *error);
bool require_field(const cJSON *object, const char *key, Error *error);

bool read_number(const cJSON *item, double low, double high, double *value, Error *error);
bool read_positive(const cJSON *item, double *value, Error *error);
bool read_int64(const cJSON *item, int64_t low, int64_t high, int64_t *value, Error *error);
bool read_int(const cJSON *item, int low, int high, int *value, Error *error);
bool read_bool(const cJSON *item, bool *value, Error *error);
bool read_angle(const cJSON *item, double low, double high, double *degrees, Error *error);
bool read_point(const cJSON *item, Vec2 *point, Error *error);
bool read_string(const cJSON *item, char *string, size_t size, Error *error);
bool read_name(const cJSON *item, const char *const *names, const char *thing, int *index, Error *error);

// Whether these readers would get the same values from `item` as `expected` holds. Keys may be in any order, and
// numbers must be equal exactly, whereas cJSON_Compare has a tolerance.
bool json_matches(const cJSON *item, const cJSON *expected);

// Puts the field's name before the error, and returns false.
bool fail_in_field(const cJSON *item, Error *error);

#endif
