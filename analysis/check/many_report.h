// The result of the search for many robots, for programs and for people.
#ifndef ASKEW_ANALYSIS_CHECK_MANY_REPORT_H
#define ASKEW_ANALYSIS_CHECK_MANY_REPORT_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"
#include "search/many/task.h"

typedef struct {
    const SearchSpace *space;
    const CheckOptions *options;
    const ManyTaskResult *result; // the most severe of all tasks
    ManyCoverage tried;           // the sum over all tasks
} ManyOutcome;

// Fills in the check, and appends to its text, which may already have a story. Returns the verdict's exit code, or
// EXIT_BAD_INPUT if the judge rejected every start.
int many_report(const ManyOutcome *outcome, Check *check, Error *error);

#endif
