// Takes over the rows that a file of runs already has.
#ifndef ASKEW_RESUME_H
#define ASKEW_RESUME_H

#include "sweep/plan.h"

// Checks every row against the plan, counts it, and plays the last few again. A file with short rows makes the plan
// write short rows.
ExitCode resume_runs(Plan *plan, Sheet *sheet, Tally *tally, Error *error);

#endif
