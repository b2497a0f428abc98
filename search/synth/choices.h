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

typedef struct Choice Choice;

// The choices of one text, which it borrows.
typedef struct {
    TextSpan text;
    Choice **by_offset; // owned: for each byte, the choice that opens there, or NULL
} Choices;

// Checks the syntax. On failure, `error_at` is the position of the error. Free the choices in any case.
bool choices_read(Choices *choices, const char *text, const char **error_at, Error *error);
void choices_free(Choices *choices);

// In the rest, the text has been accepted, and a span of it has only whole choices.
//
// Counts the expansions. The count is a double, since it may exceed every integer type.
double choices_count(const Choices *choices, TextSpan span);
// Appends expansion number `index`. The last choice changes fastest. If the count is above 2^53, the index must be 0.
void choices_expand(const Choices *choices, TextSpan span, int64_t index, ChoiceExpansion *out);
void expansion_clear(ChoiceExpansion *expansion);
void expansion_free(ChoiceExpansion *expansion);

// Returns the position just after the choice that opens at `brace`.
const char *choice_end(const char *brace);

#endif
