// The SVG elements that all figures use. They have presentation attributes and no style sheet, so that every converter
// can read them.
#ifndef ASKEW_VIEW_PLOT_SVG_H
#define ASKEW_VIEW_PLOT_SVG_H

#include "base/text.h"

#define INK "#1a1a1a"
#define FAINT_INK "#666666"
#define GRID_INK "#e4e4e4"
#define LOOP_FILL "#f0f0f0"
#define PAPER "#ffffff"

#define ANCHOR_MIDDLE "text-anchor=\"middle\""
#define ANCHOR_END "text-anchor=\"end\""

typedef enum {
    SHAPE_CIRCLE,
    SHAPE_SQUARE,
    SHAPE_TRIANGLE,
    SHAPE_DIAMOND,
    SHAPE_WEDGE,
    SHAPE_CROSS,
    SHAPE_NONE
} MarkerShape;

// Each pen has its own dashes and marker as well as a colour, for greyscale printing and for colour-blind readers.
typedef struct {
    const char *color, *dashes;
    MarkerShape shape;
} Pen;

enum { DISTINCT_PENS = 35 };
Pen pen_number(int index);

// A drawing that grows downwards.
typedef struct {
    Text body;
    double width, height;
} Canvas;

enum { MARGIN = 14, FONT_SIZE = 12 };

// Writes the whole SVG document, and frees the canvas.
void canvas_finish(Canvas *canvas, const char *title, Text *out);
// Adds text at the bottom, in as many lines as it needs.
void canvas_paragraph(Canvas *canvas, const char *attributes, double size, const char *text);

// Writes any bytes as valid XML text.
void svg_escape(Text *out, const char *string);
void svg_text(Text *out, Vec2 at, const char *attributes, const char *string);
// Estimates the width at FONT_SIZE.
double svg_text_width(const char *string);
void svg_line(Text *out, Vec2 from, Vec2 to, const char *color, double width);
void svg_rect(Text *out, Vec2 corner, Vec2 size, const char *fill, const char *attributes);
void svg_marker(Text *out, Vec2 at, MarkerShape shape, const char *fill, const char *stroke);
// A path is svg_path_begin, then svg_point for each point with its command, such as 'M' or 'L', and then svg_path_end.
void svg_path_begin(Text *out, Pen pen, double width);
void svg_point(Text *out, char command, Vec2 point);
void svg_path_end(Text *out);

// The entries are laid out in lines at the bottom of the canvas. Starts as {.canvas = canvas}.
typedef struct {
    Canvas *canvas;
    double x;
} Legend;

// Writes the label, and returns the centre of the space for its symbol, which is 24 pixels wide.
Vec2 legend_add(Legend *legend, const char *label);
void legend_add_pen(Legend *legend, Pen pen, const char *label);
void legend_add_swatch(Legend *legend, const char *fill, double height, const char *label);

#endif
