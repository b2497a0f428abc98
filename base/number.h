// Numbers and angles as people type them, in flags and in quoted JSON values.
#ifndef ASKEW_NUMBER_H
#define ASKEW_NUMBER_H

#include "base/error.h"

#include <stdint.h>

// A finite decimal number.
bool number_parse(const char *string, double *value, Error *error);
// A whole number in [low, high]; `1e6` is one.
bool integer_parse(const char *string, int64_t low, int64_t high, int64_t *value, Error *error);
bool integer_from_number(double number, int64_t low, int64_t high, int64_t *value, Error *error);
bool seed_parse(const char *string, uint64_t *seed, Error *error);

// `30`, `30deg`, `30°`, `0.52rad`, `pi/6`, `3 π / 8`, to degrees. `bare` (may be NULL) tells that it had no unit.
bool angle_parse(const char *string, double *degrees, bool *bare, Error *error);
// Whether the writer of this bare number may have meant radians.
bool angle_looks_like_radians(double degrees);

#endif
