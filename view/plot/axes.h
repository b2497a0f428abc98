// A pair of labelled axes.
#ifndef ASKEW_VIEW_PLOT_AXES_H
#define ASKEW_VIEW_PLOT_AXES_H

#include "view/plot/svg.h"

typedef enum {
    SCALE_LINEAR,
    SCALE_WHOLE,  // ticks only at whole numbers
    SCALE_POWERS, // the values are log10 of what the ticks say
    SCALE_NONE    // no ticks
} ScaleKind;

typedef struct {
    double low, high;
    ScaleKind kind;
    const char *label;
} Scale;

typedef struct {
    double left, top, width, height;
} Box;

typedef struct {
    Box box; // the area inside the axes
    Scale x, y;
    double free_bottom; // the height at the bottom of the y axis that has no ticks
} Axes;

// Returns the area inside the axes. The rest of the panel holds the title, ticks and labels.
Box axes_box(Box panel);
// Returns a scale from `low` to `high` with a small margin, even if they are equal.
Scale scale_around(double low, double high, ScaleKind kind, const char *label);

void axes_draw(const Axes *axes, const char *title, Text *out);

static inline double axes_x(const Axes *axes, double x) {
    return axes->box.left + (x - axes->x.low) / (axes->x.high - axes->x.low) * axes->box.width;
}

static inline double axes_y(const Axes *axes, double y) {
    return axes->box.top + (axes->y.high - y) / (axes->y.high - axes->y.low) * axes->box.height;
}

static inline Vec2 axes_point(const Axes *axes, Vec2 point) {
    return (Vec2){axes_x(axes, point.x), axes_y(axes, point.y)};
}

#endif
