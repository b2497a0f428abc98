// The rows of a sweep over runs or over rules, for a figure. Unlike a merge it needs only some of the columns, and
// takes the rows in any order.
#ifndef ASKEW_ROW_SCANNER_H
#define ASKEW_ROW_SCANNER_H

#include "analysis/synth/rule_row.h"
#include "runtime/files/csv_file.h"

// Those that meet a goal come first.
typedef enum {
    VERDICT_GATHERED,
    VERDICT_CONVERGED,
    VERDICT_REACHED,
    VERDICT_PROVED,
    VERDICT_UNDECIDED,
    VERDICT_REFUTED,
    VERDICT_COUNT
} Verdict;
extern const char *const VERDICT_NAMES[];

// After the axes comes the sweep's id, which stands for all that has no column.
enum { SCANNED_ID = AXIS_COUNT, SCANNED_SETTINGS };

typedef struct {
    CsvFile file;
    bool is_of_rules;
    int columns[SCANNED_SETTINGS]; // -1 where there is none
    Text wanted[SCANNED_SETTINGS]; // by --where
    bool is_filtered[SCANNED_SETTINGS];

    // Of the latest row.
    Text settings[SCANNED_SETTINGS];
    Verdict verdict;
    const char *reason;
} RowScanner;

// Failures are bad input. Close the scanner even then.
bool row_scanner_open(RowScanner *scanner, const char *path, const Arguments *arguments, Error *error);
// The same with filters of the form COLUMN=VALUE, ended by NULL. `filters` may be NULL. Use this one.
bool row_scanner_open_where(RowScanner *scanner, const char *path, const char *const *filters, Error *error);
// Goes to the next row that --where selects.
LineResult row_scanner_next(RowScanner *scanner, Error *error);
void row_scanner_close(RowScanner *scanner);

// Finds a setting by its column's name, and `sweep` if `or_id`.
bool scanned_setting_parse(const char *name, bool or_id, int *setting, Error *error);

#endif
