// The figure of a sweep: cycles or rounds, and the shares of the verdicts. Of a sweep over rules, the verdicts' counts.
#ifndef ASKEW_SWEEP_FIGURE_H
#define ASKEW_SWEEP_FIGURE_H

#include "view/plot/series.h"

extern const char *const SWEEP_PANEL_NAMES[];

#define TORN_SWEEP_NOTICE "The CSV is cut off. Its last row is left out."

void sweep_figure_write(const SweepData *data, SweepPanel panel, Text *out);

#endif
