// A run as a row of CSV. Its bytes follow from the sweep's settings and the run's result alone.
#ifndef ASKEW_ROW_H
#define ASKEW_ROW_H

#include "proto/summary.h"
#include "sweep/cell.h"

// A short row, as version 0.1 wrote it, lacks the columns from COLUMN_ROUNDS up to COLUMN_SWEEP.
typedef enum {
    COLUMN_RUN,
    COLUMN_SETTINGS,
    COLUMN_SEED = COLUMN_SETTINGS + FIRST_AXES,
    COLUMN_VERDICT,
    COLUMN_REASON,
    COLUMN_CYCLES,
    COLUMN_MID_MOVE_LOOKS,
    COLUMN_PSEUDO_GATHERINGS,
    COLUMN_MODEL_FAULTS,
    COLUMN_TRAVELLED,
    COLUMN_LARGEST_GAP,
    COLUMN_ROUNDS,
    COLUMN_NEAR_MISSES,
    COLUMN_CORRECT_ROBOTS,
    COLUMN_MORE_SETTINGS,
    COLUMN_SWEEP = COLUMN_MORE_SETTINGS + AXIS_COUNT - FIRST_AXES,
    COLUMN_COMMAND,
    COLUMN_COUNT
} Column;

const char *column_name(int column);

static inline int column_of_axis(int kind) {
    return kind < FIRST_AXES ? COLUMN_SETTINGS + kind : COLUMN_MORE_SETTINGS + kind - FIRST_AXES;
}

static inline bool short_rows_have(int column) {
    return column < COLUMN_ROUNDS || column >= COLUMN_SWEEP;
}

// The cells from `cycles` up to this one are the run's figures.
static inline int end_of_figures(bool is_short) {
    return is_short ? COLUMN_ROUNDS : COLUMN_MORE_SETTINGS;
}

static inline bool column_is_distance(int column) {
    return column == COLUMN_TRAVELLED || column == COLUMN_LARGEST_GAP;
}

// Puts a count that was read where a tally looks for it, if it does.
void summary_take_count(Summary *summary, int column, int64_t count);

void row_write_header(bool is_short, Text *out);
void row_write(const Cell *cell, int64_t run, const Summary *summary, Text *out);

// Whether `row` is one that row_write gives for this run and the cell's seed. If so, it sets what a tally needs of the
// summary.
bool row_read(const Cell *cell, int64_t run, const Text *row, Text *scratch, Summary *summary);

#endif
