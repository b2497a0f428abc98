// Reads the words, numbers and angles in a text of rules, as people type them.
#ifndef ASKEW_PROTO_RULES_READER_H
#define ASKEW_PROTO_RULES_READER_H

#include "proto/rules.h"

enum { MAX_DEGREES = 3600 };

// After a failure, `at` points at the mistake.
typedef struct {
    const char *at;
    Error *error;
} RuleReader;

// Skips spaces within a line.
void reader_skip_spaces(RuleReader *reader);
// Skips spaces, line ends and comments.
void reader_skip_blanks(RuleReader *reader);
// Skips blanks. Then, if the word is next, in upper or lower case, consumes it and returns true.
bool reader_take(RuleReader *reader, const char *word);

bool reader_take_angle(RuleReader *reader, RuleAngle *angle);
bool reader_take_scale(RuleReader *reader, Fraction *scale);

#endif
