// The cycles or rounds of the runs of a sweep that met their goal.
#ifndef ASKEW_VIEW_PLOT_CYCLES_PANEL_H
#define ASKEW_VIEW_PLOT_CYCLES_PANEL_H

#include "view/plot/sweep_axes.h"

void cycles_panel_draw(const SweepData *data, Box panel, Text *out);
void cycles_panel_add_legend(const SweepData *data, Canvas *canvas);

#endif
