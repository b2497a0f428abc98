// The timeline panel of a trace that has times. Its functions stand in for the timeline's in event_range.h.
#ifndef ASKEW_VIEW_PLOT_TIMED_TIMELINE_H
#define ASKEW_VIEW_PLOT_TIMED_TIMELINE_H

#include "view/plot/event_range.h"

double timed_timeline_height(EventRange range);
void timed_timeline_draw(EventRange range, Box panel, Text *out);
void timed_timeline_add_legend(EventRange range, Legend *legend);

#endif
