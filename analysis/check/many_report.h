// The result of the search for many robots, for programs and for people.
#ifndef ASKEW_MANY_REPORT_H
#define ASKEW_MANY_REPORT_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"
#include "search/many/job.h"

typedef struct {
    const Space *space;
    const CheckOptions *options;
    const JobResult *result; // the weightiest
    Tried tried;             // by all jobs
} ManyOutcome;

// Fills in the check, whose text may hold a story. Gives its exit code, or that of bad input if nothing could be tried.
int many_report(const ManyOutcome *outcome, Check *check, Error *error);

#endif
