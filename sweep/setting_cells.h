// A setting as the cells of a row.
#ifndef ASKEW_SETTING_CELLS_H
#define ASKEW_SETTING_CELLS_H

#include "sweep/axis.h"

void setting_cell_write(const Scenario *scenario, AxisKind kind, Text *out);

// One of the cells, parted by commas, of the axes from the first on.
Excerpt setting_among(const char *cells, int kind);

// Appends the cell as a sweep spells it, whatever a spreadsheet has made of it. A name may be any text.
bool setting_cell_read(const CsvReader *reader, int column, AxisKind kind, Text *out, Error *error);

#endif
