// The CSV file of a sweep. Rows are only ever added at its end and in order, so whatever stops the sweep leaves the
// beginning of the right file, and the file itself is all that resuming needs.
//
// First the old rows are read, and those that are right are kept. The file is not changed until the first append.
#ifndef ASKEW_SWEEP_RESULTS_FILE_H
#define ASKEW_SWEEP_RESULTS_FILE_H

#include "runtime/files/output.h"

typedef struct {
    LineFile lines; // until the first append, its size is that of what will be kept
    bool is_regular, is_new;
    bool is_begun; // there has been an append
    Text header;   // for a file that has none
    int64_t units; // that were found whole, and kept

    bool may_resume;
    Text buffer;
    size_t used;
    int read_errno;
} ResultsFile;

// Locks the file. With `overwrite` it will seem empty. Close it even after a failure.
ExitCode results_file_open(ResultsFile *file, const char *path, bool overwrite, Error *error);

// Reads the next `lines` lines, byte for byte: the tolerant CSV reader would accept a file that a spreadsheet has
// saved, which new rows would not match. Returns false at the end of the file, where `row` holds what there is.
bool results_file_read(ResultsFile *file, int lines, Text *row);
bool results_file_was_readable(const ResultsFile *file, Error *error);
// Keeps the first line, which the caller has read, if it is the header. A header that was cut off is dropped.
bool results_file_check_header(ResultsFile *file, const Text *line, Error *error);
// Keeps a unit's rows, which are the next `bytes` of the file.
void results_file_keep(ResultsFile *file, size_t bytes);

// These set the error for a file that cannot be resumed, and return false.
bool results_file_refuse(const ResultsFile *file, const char *finding, Error *error);
bool results_file_refuse_row(const ResultsFile *file, int64_t index, Error *error);

// The first call adds the header, or drops what was not kept. `rows` may be empty.
bool results_file_append(ResultsFile *file, const Text *rows, Error *error);
bool results_file_close(ResultsFile *file, Error *error);

#endif
