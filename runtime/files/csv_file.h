// Reads a CSV file row by row, in constant memory. Get the cells of `reader` with base/csv.h.
#ifndef ASKEW_RUNTIME_FILES_CSV_FILE_H
#define ASKEW_RUNTIME_FILES_CSV_FILE_H

#include "base/csv.h"
#include "runtime/files/input.h"

typedef struct {
    LineReader lines;
    CsvReader reader;
    // The last line ended in the middle of a row, as when its writer is killed, and was skipped.
    bool is_truncated;
} CsvFile;

// Reads up to the header that has the `required` columns. On failure, which is bad input, nothing is left to close.
bool csv_file_open(CsvFile *file, const char *path, const char *const *required, Error *error);
// The same for a file that grows as it is read.
bool csv_file_open_supplied(CsvFile *file, const char *path, Supplier supplier, const char *const *required,
                            Error *error);
// Call it right after opening. If the file begins with exactly this header, line ending included, no spreadsheet has
// saved it. Its quoted cells are then read byte for byte: with their CRs, their outer spaces, and bytes that are not
// UTF-8.
void csv_file_keep_bytes_after(CsvFile *file, const Text *header);
// Errors name the file and the line.
LineResult csv_file_next(CsvFile *file, Error *error);
void csv_file_close(CsvFile *file);

// Puts "FILE: line N: " before the error, and returns false.
bool csv_file_locate(const CsvFile *file, Error *error);

#endif
