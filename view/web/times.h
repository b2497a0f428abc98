// What the page is told about time, for a trace that has times.
#ifndef ASKEW_VIEW_WEB_TIMES_H
#define ASKEW_VIEW_WEB_TIMES_H

#include "view/history/history.h"

// Adds `times` to an outline: the run's length so far and, once it has a verdict, what its summary says.
void times_write_totals(const History *history, Text *out);

// Adds `time` to a scene: the times of event `at` and of the next one, the robots that have a lane, and their spans
// around those times. `robot` gets a lane too, unless it is -1. Spans that begin by `known_ms` are left out, for a
// reader that has them already. Returns the time up to which the spans are now known.
double times_write_scene(const History *history, size_t at, int robot, double known_ms, Text *out);

#endif
