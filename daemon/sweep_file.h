// The CSV file of a sweep in the daemon, with the counts of its rows. The file is all that resuming needs.
#ifndef ASKEW_DAEMON_SWEEP_FILE_H
#define ASKEW_DAEMON_SWEEP_FILE_H

#include "daemon/store.h"
#include "sweep/dispatcher.h"
#include "sweep/plan.h"
#include "sweep/report.h"
#include "sweep/results_file.h"

// Starts as {0}.
typedef struct {
    Store *store; // NULL unless the file is open
    ResultsFile results;
    RunTotals totals;
    int64_t rows; // in the file

    // Rows wait here while the disk is full.
    Text unwritten;
    int64_t unwritten_rows;
    Error write_error;
} SweepFile;

// Creates the file, or takes over the rows that it has. Close it even after a failure.
bool sweep_file_open(SweepFile *file, Store *store, JobKey key, Plan *plan, Error *error);
// The sink never fails. It keeps the rows for sweep_file_flush.
RowSink sweep_file_sink(SweepFile *file);
// Returns whether every row is in the file. If not, `write_error` says why, and a later call tries again.
bool sweep_file_flush(SweepFile *file);
void sweep_file_close(SweepFile *file);

#endif
