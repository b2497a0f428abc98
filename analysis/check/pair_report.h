// The result of the search for two robots, for programs and for people.
#ifndef ASKEW_ANALYSIS_CHECK_PAIR_REPORT_H
#define ASKEW_ANALYSIS_CHECK_PAIR_REPORT_H

#include "analysis/check/result.h"
#include "search/pair/search.h"

// Fills in the check, and appends to its text, which may already have a story.
void pair_report(Check *check, const Finding *finding, int depth);

#endif
