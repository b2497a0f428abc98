// The course of a run, as JSON.
#ifndef ASKEW_OUTLINE_H
#define ASKEW_OUTLINE_H

#include "view/history/history.h"

// The timeline needs this many events on each side of the present.
enum { EVENTS_EACH_WAY = 80 };

// The whole run in brief.
void outline_write(History *history, bool is_loading, Text *out);

// Further fields of a scene: the events around `at`, leaving out those before `earliest`.
void outline_write_events(History *history, size_t at, size_t earliest, Text *out);
// Further fields of a scene: the nearest events on each side that have a highlight.
void outline_write_highlights(History *history, size_t at, Text *out);

#endif
