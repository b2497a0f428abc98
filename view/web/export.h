// Exports a run as one HTML file that plays without a server. It holds the page's own files, and the scenes that the
// page would request.
#ifndef ASKEW_VIEW_WEB_EXPORT_H
#define ASKEW_VIEW_WEB_EXPORT_H

#include "view/history/history.h"

// Set `name`, `first` and `last`, and zero the rest.
typedef struct {
    const char *name; // borrowed; may be NULL
    size_t first, last;

    size_t previous, next; // the events of the scene that was written last, and of the next one
    size_t events_written;
    double spans_written_ms;
    size_t scene_bytes;
    bool has_begun;
    bool has_skipped; // some events have no scene, to keep the file small
} Export;

// Appends the next part of the file. Returns false after the last part.
bool export_continue(Export *export, History *history, Text *out);

#endif
