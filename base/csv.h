// Writes CSV as RFC 4180 defines it, and reads it as spreadsheets save it. runtime/files/csv_file.h reads a whole file.
#ifndef ASKEW_BASE_CSV_H
#define ASKEW_BASE_CSV_H

#include "base/text.h"

#include <stdint.h>

// Appends one cell, in quotes if it needs them. Text that a spreadsheet would treat as a formula is prefixed with an
// apostrophe.
void csv_add_text(Text *out, const char *text);

typedef struct {
    Text bytes;     // the cells, trimmed, each ended by NUL
    size_t *starts; // owned
    int count, capacity;
    bool in_quotes;           // its last cell continues on the next line
    bool is_quoted;           // its last cell began with a quote
    bool keeps_quoted_blanks; // a quoted cell that ends at its quote is not trimmed
} CsvRow;

// Set `required` and zero the rest. The header is the first line that has those columns, separated by commas,
// semicolons, tabs or bars. Lines above it, blank rows and repeats of the header are skipped.
typedef struct {
    const char *const *required; // ends with NULL
    char separator;              // 0 until the header has been found
    char decimal_mark;           // 0 until a number has shown which mark the file uses
    int lines_above;             // lines above the header that were not blank
    const char *missing_column;  // a required column that is missing from a line that has most of the others
    CsvRow header, row;
} CsvReader;

typedef enum { CSV_ROW, CSV_NO_ROW, CSV_FAILED } CsvResult;

// Takes the next line, as UTF-8 without its ending. After CSV_ROW the row's cells can be read.
CsvResult csv_take_line(CsvReader *reader, const char *line, Error *error);
// At the end of the input: fails if there was no header, or a quote is still open.
bool csv_finish(const CsvReader *reader, Error *error);
void csv_free(CsvReader *reader);

// Returns the index of the column with this name, as compared by names_equal, or -1.
int csv_column(const CsvReader *reader, const char *name);
const char *csv_column_name(const CsvReader *reader, int column);
// Returns a cell of the current row, or "" for column -1.
const char *csv_cell(const CsvReader *reader, int column);

// These accept a decimal comma and grouped digits, and refuse a number that could be read in two ways. Errors name the
// column. A number outside a double's range is read as infinite or 0.
bool csv_number(const CsvReader *reader, int column, double *value, Error *error);
bool csv_integer(const CsvReader *reader, int column, int64_t *value, Error *error); // from 0 to 2^53
// Appends the number's own digits, with a decimal point and no grouping.
bool csv_plain_number(const CsvReader *reader, int column, Text *out, Error *error);

#endif
