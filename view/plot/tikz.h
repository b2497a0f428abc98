// A figure as TikZ. It is translated from the figure's SVG, so that the two cannot differ.
#ifndef ASKEW_TIKZ_H
#define ASKEW_TIKZ_H

#include "base/text.h"

// Reads only the elements and attributes that askew's own figures have. The result compiles alone, and under \input.
void tikz_replace_svg(Text *figure);

#endif
