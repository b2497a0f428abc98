// The figure of a sweep: the cycles, rounds or time that its runs took, and the share of each verdict. For a sweep over
// rules it shows the count of each verdict.
#ifndef ASKEW_VIEW_PLOT_SWEEP_FIGURE_H
#define ASKEW_VIEW_PLOT_SWEEP_FIGURE_H

#include "view/plot/series.h"

extern const char *const SWEEP_PANEL_NAMES[];

#define TRUNCATED_SWEEP_NOTICE "The CSV is cut off. Its last row is left out."

// Appends nothing unless the machine lagged in some wall-clock runs. The figure has the same words.
void sweep_write_lag_notice(const SweepData *data, Text *out);

// `panel` must be the one with which the data was read.
void sweep_figure_write(const SweepData *data, SweepPanel panel, Text *out);

#endif
