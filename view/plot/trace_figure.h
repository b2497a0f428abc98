// The figure of one run: trajectories, gap and timeline.
#ifndef ASKEW_VIEW_PLOT_TRACE_FIGURE_H
#define ASKEW_VIEW_PLOT_TRACE_FIGURE_H

#include "view/plot/event_range.h"

typedef enum { PANEL_TRAJECTORIES, PANEL_GAP, PANEL_TIMELINE, EVERY_TRACE_PANEL } TracePanel;
extern const char *const TRACE_PANEL_NAMES[];

void trace_figure_write(EventRange range, TracePanel panel, Text *out);

#endif
