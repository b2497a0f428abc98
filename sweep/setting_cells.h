// A setting's value as a cell of a CSV row.
#ifndef ASKEW_SWEEP_SETTING_CELLS_H
#define ASKEW_SWEEP_SETTING_CELLS_H

#include "base/csv.h"
#include "proto/settings.h"

typedef enum { CELL_NAME, CELL_NUMBER, CELL_SWITCH, CELL_TEXT } CellType;

CellType cell_type(const Setting *setting);

// Only a text may get quotes. A number that is not set has an empty cell.
void setting_cell_write(const Setting *setting, const Scenario *scenario, Text *out);

// Reads the cell in the reader's current row, however a spreadsheet has changed it, and appends it as a sweep writes
// it, except that a text gets no quotes. A name is put in lower case, and may be any text.
bool setting_cell_read(const Setting *setting, const CsvReader *reader, int position, Text *out, Error *error);

// Appends the cell for a user's text.
void text_cell_write(const char *text, Text *out);

// The rest take several cells as they were written, separated by commas. This is the length of the first.
size_t cell_length(const char *cells);
// Appends the value of the cell with this index, without its quotes.
void nth_cell_value(const char *cells, int index, Text *out);
// The same value for a message.
Excerpt nth_cell(const char *cells, int index);

#endif
