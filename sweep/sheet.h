// The CSV file of a sweep. Rows are only ever added at its end and in order, so whatever stops the sweep leaves the
// beginning of the right file, and the file itself is all that resuming needs.
#ifndef ASKEW_SHEET_H
#define ASKEW_SHEET_H

#include "base/options.h"
#include "runtime/files/output.h"

typedef struct {
    LineFile file; // until the sheet is begun, its size is that of what will be kept
    bool is_regular, is_new;
    bool is_begun; // until then the file is as it was found
    Text header;   // for a file that has none
    int64_t units; // that were found whole

    bool is_read; // there may be something to resume
    Text buffer;
    size_t used;
    int cause; // of a failed read
} Sheet;

// Locks the file that --out names. Close the sheet even after a failure.
ExitCode sheet_open(Sheet *sheet, const Arguments *arguments, Error *error);

// Takes `lines` lines as their bytes stand: the forgiving reader would accept a re-saved file, which new rows would not
// match. False at the end of the file, where `row` holds what there is. With --overwrite the file seems empty.
bool sheet_read(Sheet *sheet, int lines, Text *row);
bool sheet_was_readable(const Sheet *sheet, Error *error);
// Keeps the first line, which the caller has read, if it is the header. A part of the header is dropped.
bool sheet_check_header(Sheet *sheet, const Text *line, Error *error);
// Keeps a unit's rows, which are the next `bytes` of the file.
void sheet_keep(Sheet *sheet, size_t bytes);

// These are always false.
bool sheet_refuse(const Sheet *sheet, const char *finding, Error *error);
bool sheet_refuse_row(const Sheet *sheet, int64_t index, Error *error);

// The first call adds the header, or drops what was not kept. `rows` may be empty.
bool sheet_append(Sheet *sheet, const Text *rows, Error *error);
bool sheet_close(Sheet *sheet, Error *error);

#endif
