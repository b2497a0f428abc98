// CSV: written as RFC 4180 has it, and read as spreadsheets save it. runtime/files/csv_file.h reads a whole file.
#ifndef ASKEW_CSV_H
#define ASKEW_CSV_H

#include "base/text.h"

#include <stdint.h>

// One cell, quoted where need be. A text that a spreadsheet would take for a formula gets an apostrophe before it.
void csv_add_text(Text *out, const char *text);

typedef struct {
    Text bytes;     // the cells, trimmed, each ended by NUL
    size_t *starts; // owned
    int count, capacity;
    bool in_quotes; // its last cell goes on in the next line
} CsvRow;

// Set `required` and zero the rest. The header is the first line that has those columns, whichever of comma,
// semicolon, tab and bar parts them. Lines above it, blank rows and repeats of the header are passed over.
typedef struct {
    const char *const *required; // ends with NULL
    char separator;              // 0 until the header has come
    char decimal_mark;           // 0 until a number has shown it
    int lines_above;
    const char *lacking; // a required column, from a line that had most of the others
    CsvRow header, row;
} CsvReader;

typedef enum { CSV_ROW, CSV_NO_ROW, CSV_FAILED } CsvResult;

// Takes the next line, as UTF-8 without its ending. After CSV_ROW the row's cells can be read.
CsvResult csv_take_line(CsvReader *reader, const char *line, Error *error);
// At the end of the input: fails if there was no header, or a quote is still open.
bool csv_finish(const CsvReader *reader, Error *error);
void csv_free(CsvReader *reader);

// The index of the column that has this name by names_equal, or -1.
int csv_column(const CsvReader *reader, const char *name);
// "" for column -1.
const char *csv_cell(const CsvReader *reader, int column);

// These take a decimal comma and grouped digits, and refuse a number that could be read in two ways. Errors name the
// column. A number beyond a double's range is infinite or 0.
bool csv_number(const CsvReader *reader, int column, double *value, Error *error);
bool csv_integer(const CsvReader *reader, int column, int64_t *value, Error *error); // from 0 to 2^53
// Appends the number's own digits, with a decimal point and no grouping.
bool csv_plain_number(const CsvReader *reader, int column, Text *out, Error *error);

#endif
