// Looks up a name as people type it: in any letter case, with -, _ or a space between words.
#ifndef ASKEW_BASE_NAMES_H
#define ASKEW_BASE_NAMES_H

#include "base/error.h"

int names_compare(const char *a, const char *b);
bool names_equal(const char *a, const char *b);

// `names` ends with NULL. Returns the index, or -1.
int name_find(const char *const *names, const char *name);

// Like name_find, but for an unknown name it sets an error that says what kind of `thing` was expected, suggests the
// closest name, and lists them all.
bool name_parse(const char *const *names, const char *name, const char *thing, int *index, Error *error);

#endif
