// The summary of a sweep or a merge, for people or as JSON.
#ifndef ASKEW_SWEEP_REPORT_H
#define ASKEW_SWEEP_REPORT_H

#include "sweep/tally.h"

typedef struct {
    const char *id;
    const char *file_name; // as people should read it
    bool as_json;
} SummaryFormat;

// The counts of a sweep over runs, and what they were taken from.
typedef struct {
    Tally tally;
    int csv_version;      // of the rows, which tells whether they have rounds and times
    SettingList settings; // that the cells of the tally's groups are of
    int64_t played;       // runs that were played just now, and not read from a file
} RunTotals;

void report_write_json(const RunTotals *totals, const char *id, Text *out);
// Appends a note if some runs had near misses, and a warning if some lagged.
void report_write_notes(const RunTotals *totals, Text *out);
// Writes the summary in either form, and logs those notes.
void report_runs(const RunTotals *totals, SummaryFormat format, Text *out);

#endif
