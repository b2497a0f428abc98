// The file that `view` or `plot` is given: a trace, a scenario, which is played into one, or a sweep's CSV.
//
// The content is read several times, so a pipe is copied to a temporary file. The copy grows only as its first reader
// asks for more. So input that this reader refuses is refused at once, and the rest of it never reaches the disk.
#ifndef ASKEW_VIEW_HISTORY_SOURCE_H
#define ASKEW_VIEW_HISTORY_SOURCE_H

#include "view/history/history.h"

typedef enum { SOURCE_TRACE, SOURCE_SCENARIO, SOURCE_OTHER } SourceKind;

typedef struct {
    const char *name; // as the user gave it
    SourceKind kind;
    int copy;         // a temporary file that holds a pipe's bytes or a scenario's trace, or -1
    char *path;       // owned: a path from which the content can be read any number of times
    LineReader *pipe; // owned: what has not been copied yet, or NULL
    size_t copied_bytes;
    bool cannot_copy; // a reader failed because the copy could not be written, and not because of bad input
} Source;

// Call source_close even after a failure.
ExitCode source_open(Source *source, const char *name, Error *error);
void source_close(Source *source);

// The first reader of a CSV at `path` needs this, or it may see only the beginning.
Supplier source_supplier(Source *source);

// Plays the scenario that was read from the source, and replaces the source's content by the resulting trace.
// `command` is the controller, or NULL for the scenario's built-in algorithm.
ExitCode source_play(Source *source, const Scenario *scenario, const char *command, const CancelToken *cancel,
                     Error *error);

// Calls history_open on a trace, or on a scenario that has been played. Messages use the user's name for the file.
// A trace from a pipe is also loaded, up to its end or to the first line that cannot be played.
ExitCode source_open_history(Source *source, const char *command, const CancelToken *cancel, History *history,
                             Error *error);

// If the error mentions the path of the temporary copy, replaces that by the user's name for the file.
void source_name_in_error(const Source *source, Error *error);

#endif
