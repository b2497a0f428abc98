// The overview of a run, and the events around one moment of it, as JSON.
#ifndef ASKEW_VIEW_WEB_OUTLINE_H
#define ASKEW_VIEW_WEB_OUTLINE_H

#include "view/history/history.h"

// The timeline needs this many events on each side of the present.
enum { EVENTS_EACH_WAY = 80 };

// Writes an object that summarises the whole run.
void outline_write(History *history, bool is_loading, Text *out);

// Adds to a scene the events around `at`, leaving out those before `earliest`.
void outline_write_events(History *history, size_t at, size_t earliest, Text *out);
// Adds to a scene the nearest event on each side that has a highlight.
void outline_write_highlights(History *history, size_t at, Text *out);

#endif
