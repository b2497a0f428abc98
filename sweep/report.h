// The summary of a sweep or a merge, for people or as JSON.
#ifndef ASKEW_SWEEP_REPORT_H
#define ASKEW_SWEEP_REPORT_H

#include "base/options.h"
#include "sweep/tally.h"

// `played` is how many of the runs this command played; the tally's faults are theirs. It goes to stdout, or to stderr
// where --out has taken that.
void report_sweep(const Arguments *arguments, const char *id, const Tally *tally, int64_t played);

#endif
