// A sweep's rows, grouped for plotting: a series for each combination of settings, and a point for each value of one
// column.
#ifndef ASKEW_VIEW_PLOT_SERIES_H
#define ASKEW_VIEW_PLOT_SERIES_H

#include "analysis/synth/row_scanner.h"

enum { MAX_SERIES = 24, MAX_ENDINGS = 16 };

// A verdict with its reason.
typedef struct {
    Verdict verdict;
    char reason[REASON_BYTES];
} Ending;

typedef struct {
    double x;
    int64_t runs, endings[MAX_ENDINGS];
    double *lengths; // owned, sorted: the cycles or rounds of each run that met its goal
    size_t length_count;
} SeriesPoint;

typedef struct {
    char *keys[MAX_ROW_KEYS]; // owned
    Text label;               // the settings in which it differs from the others
    SeriesPoint *points;      // owned, sorted
    size_t count;
} Series;

// Starts as {0}.
typedef struct {
    SettingList settings;
    int against; // the index of the setting on the x axis
    // If that setting's values are not all numbers, x is an index into this list.
    char *categories[MAX_SERIES]; // owned
    int category_count;
    const char *measure; // the column of the lengths
    bool is_of_rules;    // it counts instances of a template, instead of runs
    Ending endings[MAX_ENDINGS];
    int ending_count;
    Series series[MAX_SERIES];
    int count;
    Text shared; // the settings that all series share
    int64_t runs;
    bool is_truncated; // its last row was cut off
} SweepData;

static inline const Setting *x_setting(const SweepData *data) {
    return data->settings.items[data->against];
}

typedef enum { PANEL_CYCLES, PANEL_VERDICTS, PANEL_ROUNDS, EVERY_SWEEP_PANEL } SweepPanel;

// Which of the rows and columns a figure needs.
typedef struct {
    const char *const *filters; // each is COLUMN=VALUE, and the list ends with NULL
    const char *against;        // the column for the x axis, or NULL to choose one that varies
    SweepPanel panel;
} SweepSelection;

// Reads the file twice: to choose the x axis, and then to group the rows. A failure is bad input. Free the data even
// after a failure.
bool sweep_data_read(SweepData *data, const char *path, const SweepSelection *selection, Error *error);
void sweep_data_free(SweepData *data);

#endif
