// Prepares JSON text for cJSON in one pass. It refuses what cJSON would misread, and blanks out or rewrites what cJSON
// would refuse, such as comments. It works in place, so that positions in error messages stay correct.
#ifndef ASKEW_BASE_JSON_SCAN_H
#define ASKEW_BASE_JSON_SCAN_H

#include "base/text.h"

// A number that a double may not hold.
typedef struct {
    size_t index; // among the text's numbers
    char *digits; // owned: as it was written
} ExtremeNumber;

// Set the first five fields and zero the rest. `end` points at the text's NUL.
typedef struct {
    char *start, *at, *end;
    bool takes_any_value;    // replace the escapes and the deep nesting that would otherwise be refused
    bool leaves_numbers;     // leave long and extreme numbers unchanged, for a later scan
    ExtremeNumber *extremes; // owned
    size_t extreme_count, number_count;
    char *last_comma; // a comma that follows a value and has only white space after it so far
    char *too_deep;   // the bracket at which the nesting exceeded the limit
    bool after_value;
    int depth, commas;
} JsonScanner;

bool json_scan(JsonScanner *scanner, Error *error);
void scanner_free(JsonScanner *scanner);
// Sets an error that names the line, and returns false.
bool scanner_fail_at(const JsonScanner *scanner, const char *at, const char *problem, Error *error);

#endif
