// A sweep's rows, grouped for plotting: a series for each setting, and a point for each value of one column.
#ifndef ASKEW_SERIES_H
#define ASKEW_SERIES_H

#include "analysis/synth/row_scanner.h"

enum { MOST_SERIES = 24, MOST_ENDINGS = 16 };

// A verdict with its reason.
typedef struct {
    Verdict verdict;
    char reason[REASON_BYTES];
} Ending;

typedef struct {
    double x;
    int64_t runs, endings[MOST_ENDINGS];
    double *lengths; // owned, sorted: in cycles or rounds, of the runs that met their goal
    size_t length_count;
} SeriesPoint;

typedef struct {
    char *settings[SCANNED_SETTINGS]; // owned
    Text label;                       // the settings in which it differs from the others
    SeriesPoint *points;              // owned, sorted
    size_t count;
} Series;

// Starts as {0}.
typedef struct {
    AxisKind against; // along x
    // Where its values are not all numbers, x is a place in this list.
    char *categories[MOST_SERIES]; // owned
    int category_count;
    const char *measure; // the column of the lengths
    bool is_of_rules;    // its runs are instances of a template
    Ending endings[MOST_ENDINGS];
    int ending_count;
    Series series[MOST_SERIES];
    int count;
    Text shared; // the settings of all
    int64_t runs;
    bool is_torn; // its last row was cut off
} SweepData;

// Knows --against, --where and --panel. It reads the file twice. A failure is bad input. Free the data even then.
bool sweep_data_read(SweepData *data, const char *path, const Arguments *arguments, Error *error);
void sweep_data_free(SweepData *data);

#endif
