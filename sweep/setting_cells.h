// A setting's value as a cell of a CSV row.
#ifndef ASKEW_SWEEP_SETTING_CELLS_H
#define ASKEW_SWEEP_SETTING_CELLS_H

#include "base/csv.h"
#include "proto/settings.h"

typedef enum { CELL_NAME, CELL_NUMBER, CELL_SWITCH } CellType;

CellType cell_type(const Setting *setting);

// No such cell needs quotes. A number that is not set has an empty one.
void setting_cell_write(const Setting *setting, const Scenario *scenario, Text *out);

// Reads the cell in the reader's current row, however a spreadsheet has changed it, and appends it as a sweep writes
// it. A name is put in lower case, and may be any text.
bool setting_cell_read(const Setting *setting, const CsvReader *reader, int position, Text *out, Error *error);

// The cell with this index, of several that are separated by commas.
Excerpt nth_cell(const char *cells, int index);

#endif
