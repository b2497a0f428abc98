// Text with choices in it: {S,H,O}, {100..170..5}, and choices within choices.
#ifndef ASKEW_SYNTH_CHOICES_H
#define ASKEW_SYNTH_CHOICES_H

#include "base/text.h"

typedef struct {
    const char *begin, *end;
} TextSpan;

// One way to make all the choices, with single spaces for blanks. Starts as {0}.
typedef struct {
    Text text;
    const char **sources; // owned: where each byte comes from; for a byte of a choice, some place within its braces
} Expansion;

// The number of ways, which may be beyond any integer. On failure `fault` is the place.
bool choices_count(TextSpan span, double *count, const char **fault, Error *error);

// Appends way number `index`, of a span that has been counted. The last choice changes fastest. Where the count is
// beyond 2^53, only 0 will do.
void choices_expand(TextSpan span, int64_t index, Expansion *out);
void expansion_clear(Expansion *expansion);
void expansion_free(Expansion *expansion);

// The end of the choice that opens here, in a span that has been counted.
const char *choice_end(const char *brace);

#endif
