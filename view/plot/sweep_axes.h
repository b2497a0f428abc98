// What the panels of a sweep's figure share: their size, the x axis, and the legend of the series.
#ifndef ASKEW_VIEW_PLOT_SWEEP_AXES_H
#define ASKEW_VIEW_PLOT_SWEEP_AXES_H

#include "view/plot/axes.h"
#include "view/plot/series.h"

enum { PANEL_HEIGHT = 300, MAX_MARKERS = 40 };

Scale sweep_x_scale(const SweepData *data);
// Returns the smallest distance in pixels between two points of a series, which is infinite if none has two.
double sweep_point_spacing(const SweepData *data, const Axes *axes);
void sweep_axes_draw(const SweepData *data, const Axes *axes, const char *title, Text *out);
void draw_named_tick(const Axes *axes, double x, const char *name, Text *out);

// Adds nothing for a single series.
void add_series_legend(const SweepData *data, Canvas *canvas);
// Names that are too long for the x axis are replaced by letters. This adds the list that explains them.
void add_category_legend(const SweepData *data, Canvas *canvas);
// Adds small print under the figure.
void add_caption(Canvas *canvas, const char *text);

#endif
