// Users' text in LaTeX.
#ifndef ASKEW_LATEX_H
#define ASKEW_LATEX_H

#include "base/text.h"

// Prints as that text, and runs no command. A character that pdflatex's own fonts lack is given as [U+4E2D].
void latex_add_character(Text *out, uint32_t character);

#endif
