// The time that a sweep's runs took to meet their goal: the median and the quartiles at each point.
#ifndef ASKEW_VIEW_PLOT_TIME_PANEL_H
#define ASKEW_VIEW_PLOT_TIME_PANEL_H

#include "view/plot/sweep_axes.h"

// Stands on the x axis, below a point at which the machine lagged.
#define LAG_MARK "*"

void time_panel_draw(const SweepData *data, Box panel, Text *out);
void time_panel_add_legend(const SweepData *data, Canvas *canvas);

#endif
