// Numbers and angles as people type them, in flags and in quoted JSON values.
#ifndef ASKEW_BASE_NUMBER_H
#define ASKEW_BASE_NUMBER_H

#include "base/error.h"

#include <stdint.h>

// Parses a finite decimal number.
bool number_parse(const char *string, double *value, Error *error);
// Parses a whole number in [low, high]. It may have an exponent, as in `1e6`.
bool integer_parse(const char *string, int64_t low, int64_t high, int64_t *value, Error *error);
bool integer_from_number(double number, int64_t low, int64_t high, int64_t *value, Error *error);
bool seed_parse(const char *string, uint64_t *seed, Error *error);

// Converts an angle such as `30`, `30deg`, `30°`, `0.52rad`, `pi/6` or `3 π / 8` to degrees. `bare`, unless it is NULL,
// is set to whether the angle had no unit.
bool angle_parse(const char *string, double *degrees, bool *bare, Error *error);
// Whether the user may have meant radians by this number without a unit.
bool angle_looks_like_radians(double degrees);

#endif
