// A figure as TikZ. It is translated from the figure's SVG, so that the two cannot differ.
#ifndef ASKEW_VIEW_PLOT_TIKZ_H
#define ASKEW_VIEW_PLOT_TIKZ_H

#include "base/text.h"

// Replaces the SVG by TikZ. It understands only the elements and attributes of askew's own figures. The result compiles
// both alone and under \input.
void tikz_replace_svg(Text *figure);

#endif
