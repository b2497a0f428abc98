// Counts and expands text with choices in it, such as {S,H,O} and {100..170..5}. Choices may be nested.
#ifndef ASKEW_SEARCH_SYNTH_CHOICES_H
#define ASKEW_SEARCH_SYNTH_CHOICES_H

#include "base/text.h"

typedef struct {
    const char *begin, *end;
} TextSpan;

// The text that results from one way to make all the choices. Each run of white space becomes one space. Starts as {0}.
typedef struct {
    Text text;
    const char **sources; // owned: where each byte came from; the digits of a range all point to the range's start
} ChoiceExpansion;

// Checks the syntax, and counts the expansions. The count is a double, since it may exceed every integer type. On
// failure, `error_at` is the position of the error.
bool choices_count(TextSpan span, double *count, const char **error_at, Error *error);

// Appends expansion number `index` of a span that choices_count has accepted. The last choice changes fastest. If the
// count is above 2^53, the index must be 0.
void choices_expand(TextSpan span, int64_t index, ChoiceExpansion *out);
void expansion_clear(ChoiceExpansion *expansion);
void expansion_free(ChoiceExpansion *expansion);

// Returns the position just after the choice that opens at `brace`, in a span that choices_count has accepted.
const char *choice_end(const char *brace);

#endif
