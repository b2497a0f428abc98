// How the viewer's JSON writes numbers that may be outside the range of a double.
#ifndef ASKEW_VIEW_WEB_WIDE_JSON_H
#define ASKEW_VIEW_WEB_WIDE_JSON_H

#include "base/text.h"
#include "scheduler/model/world.h"

// A vector longer than about 2^MAX_LENGTH_EXP2 units ends far off the screen, so it is shortened to that length.
enum { MAX_LENGTH_EXP2 = 20 };

// Writes [x,y], in units of 2^exp2.
void write_vector_in_units(Text *out, WideVec v, long exp2);
// Adds a member whose value is the size as a string, in the form of text_add_size.
void add_size_member(Text *out, const char *key, Wide size);

#endif
