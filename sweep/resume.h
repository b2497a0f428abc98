// Takes over the rows that a file of runs already has.
#ifndef ASKEW_SWEEP_RESUME_H
#define ASKEW_SWEEP_RESUME_H

#include "sweep/plan.h"
#include "sweep/results_file.h"
#include "sweep/threads.h"

// Checks every row against the plan, counts it, and plays the last few again. If the file is of an earlier version, the
// plan gets that version's columns.
ExitCode resume_runs(Plan *plan, ResultsFile *file, WorkLimits limits, Tally *tally, Error *error);
// The same without playing any again, for a caller that cannot wait for that.
bool resume_without_playing(Plan *plan, ResultsFile *file, Tally *tally, Error *error);

#endif
