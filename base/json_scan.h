// One pass over JSON text that blanks out or rewrites what cJSON does not take, in place, so that positions stay right.
#ifndef ASKEW_JSON_SCAN_H
#define ASKEW_JSON_SCAN_H

#include "base/text.h"

// A number that a double may not hold.
typedef struct {
    size_t index; // among the text's numbers
    char *digits; // owned: as it was written
} ExtremeNumber;

// Set the first five fields and zero the rest.
typedef struct {
    char *start, *at, *end;
    bool takes_any_value;    // replaces strings and nesting that it would otherwise refuse
    bool leaves_numbers;     // to a later scan
    ExtremeNumber *extremes; // owned
    size_t extreme_count, number_count;
    char *last_comma; // where only space has followed it, and a value came before
    char *too_deep;   // the bracket at which the nesting passed the limit
    bool after_value;
    int depth, commas;
} Scanner;

bool json_scan(Scanner *scanner, Error *error);
void scanner_free(Scanner *scanner);
// Sets an error that has the line, and is false.
bool scanner_fail_at(const Scanner *scanner, const char *at, const char *problem, Error *error);

#endif
