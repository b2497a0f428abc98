// The file that `view` or `plot` is given: a trace, a scenario, which is played into one, or a sweep's CSV.
#ifndef ASKEW_VIEW_HISTORY_SOURCE_H
#define ASKEW_VIEW_HISTORY_SOURCE_H

#include "view/history/history.h"

typedef enum { SOURCE_TRACE, SOURCE_SCENARIO, SOURCE_OTHER } SourceKind;

typedef struct {
    const char *name; // as the user gave it
    SourceKind kind;
    int copy;   // a temporary file that holds a pipe's bytes or a scenario's trace, or -1
    char *path; // owned: a path from which the content can be read any number of times
} Source;

// Call source_close even after a failure.
ExitCode source_open(Source *source, const char *name, Error *error);
void source_close(Source *source);

// Plays the scenario that was read from the source, and replaces the source's content by the resulting trace.
// `command` is the controller, or NULL for the scenario's built-in algorithm.
ExitCode source_play(Source *source, const Scenario *scenario, const char *command, const CancelToken *cancel,
                     Error *error);

// Calls history_open on a trace, or on a scenario that has been played. Messages use the user's name for the file.
bool source_open_history(const Source *source, const char *command, const CancelToken *cancel, History *history,
                         Error *error);

// If the error mentions the path of the temporary copy, replaces that by the user's name for the file.
void source_name_in_error(const Source *source, Error *error);

#endif
