// A run as one HTML file that plays with no server: the page's own files, and the scenes that it would ask for.
#ifndef ASKEW_EXPORT_H
#define ASKEW_EXPORT_H

#include "view/history/history.h"

// Set the first two lines of fields, and zero the rest.
typedef struct {
    const char *name; // borrowed; may be NULL
    size_t first, last;

    size_t previous, next; // the events of the latest scene and of the coming one
    size_t events_written;
    size_t scene_bytes;
    bool has_begun;
    bool has_skipped; // events, to keep the file small
} Export;

// Adds the next piece. False after the last.
bool export_continue(Export *export, History *history, Text *out);

#endif
