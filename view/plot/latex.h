// Escapes users' text for LaTeX.
#ifndef ASKEW_VIEW_PLOT_LATEX_H
#define ASKEW_VIEW_PLOT_LATEX_H

#include "base/text.h"

// Appends LaTeX that prints the character and runs no command of the user's. A character that pdflatex's own fonts lack
// is printed in the form [U+4E2D].
void latex_add_character(Text *out, uint32_t character);

#endif
