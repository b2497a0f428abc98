// The share of each verdict among a sweep's runs, as stacked bars.
#ifndef ASKEW_VIEW_PLOT_VERDICT_PANEL_H
#define ASKEW_VIEW_PLOT_VERDICT_PANEL_H

#include "view/plot/sweep_axes.h"

void verdict_panel_draw(const SweepData *data, const Series *series, Box panel, Text *out);
// Adds a panel for each series at the bottom of the canvas.
void verdict_panels_add(const SweepData *data, Canvas *canvas);
void verdict_panel_add_legend(const SweepData *data, Canvas *canvas);

const char *verdict_fill(Verdict verdict);
// `top` and `bottom` are in the units of the axes, and `width` is in pixels.
void draw_bar(const Axes *axes, Vec2 top, double bottom, double width, const char *fill, Text *out);

#endif
