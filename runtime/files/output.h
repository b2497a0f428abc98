// Files that askew writes. What was there stays until there is something to put in its place. `-` is standard output.
#ifndef ASKEW_OUTPUT_H
#define ASKEW_OUTPUT_H

#include "base/text.h"

#include <sys/types.h>

bool is_standard_output(const char *path); // takes NULL
// Whether the path is a regular file, or will become one.
bool output_is_regular(const char *path);

// Whether the file could be written. It touches nothing.
bool output_is_writable(const char *path, Error *error);

// Replaces the file in one step.
bool output_save(const char *path, const Text *content, Error *error);

// Writes all the bytes, or gives errno.
int write_fully(int descriptor, const char *bytes, size_t count);

// A file of lines that grows as a job goes on. Add whole lines to `pending`.
typedef struct {
    char *path;
    int descriptor; // -1 until it is open
    off_t size;
    bool awaits_cut;
    Text pending;
} LineFile;

void line_file_init(LineFile *file, const char *path);
// Creates the file if need be, and locks it against other askews. The first flush does that too, and then cuts the
// file to `size`.
bool line_file_open(LineFile *file, Error *error);
// After a failure the file ends with a whole line.
bool line_file_flush(LineFile *file, Error *error);
// Does not flush. Fails if the system reports a late write error.
bool line_file_close(LineFile *file, Error *error);

#endif
