// Writes the files that users name. An existing file is kept until there is something to replace it with. `-` is
// standard output.
#ifndef ASKEW_RUNTIME_FILES_OUTPUT_H
#define ASKEW_RUNTIME_FILES_OUTPUT_H

#include "base/text.h"

#include <sys/types.h>

bool is_standard_output(const char *path); // accepts NULL
// Whether the path is a regular file, or will become one.
bool output_is_regular(const char *path);

// Whether the file could be written. It creates and changes nothing.
bool output_is_writable(const char *path, Error *error);

// Replaces a regular file atomically. Anything else, or a file in a read-only folder, is written in place.
bool output_save(const char *path, const Text *content, Error *error);

// Writes all the bytes. Returns 0 or an errno.
int write_fully(int descriptor, const char *bytes, size_t count);

// A file of lines that grows as the work goes on. Add whole lines to `pending`.
typedef struct {
    char *path;
    int descriptor;        // -1 until it is open
    off_t size;            // of the lines that have been written, or that are to be kept
    bool needs_truncation; // to `size`, at the first flush
    Text pending;
} LineFile;

void line_file_init(LineFile *file, const char *path);
// Creates the file if necessary, and locks it against other askew processes. The first flush opens the file if this has
// not been called, and truncates it to `size`.
bool line_file_open(LineFile *file, Error *error);
// After a failure the file ends with a whole line.
bool line_file_flush(LineFile *file, Error *error);
// Does not flush. Fails if the system reports a late write error.
bool line_file_close(LineFile *file, Error *error);

#endif
