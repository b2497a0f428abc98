// A run as a row of CSV. Its bytes follow from the sweep and the run's result alone.
//
// Most of a row is the same for all seeds of a combination, and a sweep writes hundreds of thousands of rows a second.
// So that text is prepared once, as a template with a gap for each cell that differs.
#ifndef ASKEW_SWEEP_ROW_H
#define ASKEW_SWEEP_ROW_H

#include "sweep/columns.h"

typedef struct {
    const Column *column; // borrowed
    size_t position;      // in the template's text
} RowGap;

typedef struct {
    Text text;
    RowGap *gaps; // owned
    int gap_count;
} RowTemplate;

// `cells` are those of the settings, in the order of their columns, and may go on beyond them. `command` is the one
// that repeats a run, up to where its seed is added.
void row_template_init(RowTemplate *template, const Columns *columns, const char *cells, const char *id,
                       const char *command);
void row_template_free(RowTemplate *template);

void row_write(const RowTemplate *template, const RunResult *result, Text *out);

// Whether `row` is one that row_write could have written for the run and the seed that `result` holds. If so, the
// outcome, the integers and the times of `result` are read from it.
bool row_read(const RowTemplate *template, const Text *row, RunResult *result);

#endif
