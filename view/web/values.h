// The values in the viewer's JSON.
#ifndef ASKEW_VIEWER_VALUES_H
#define ASKEW_VIEWER_VALUES_H

#include "base/text.h"
#include "scheduler/model/world.h"

// Lengths beyond 2^FAR units are out of sight, and keep only their direction.
enum { FAR = 20 };

// In units of 2^exp2.
void add_vector(Text *out, WideVec v, long exp2);
// As a string, since it may be beyond a double.
void add_size_field(Text *out, const char *key, Wide size);
// Left out where it is false.
void add_flag(Text *out, const char *key, bool is_set);

#endif
