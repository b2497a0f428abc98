// A check by the search for two robots.
#ifndef ASKEW_ANALYSIS_CHECK_PAIR_CHECK_H
#define ASKEW_ANALYSIS_CHECK_PAIR_CHECK_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"

// Fills in a check whose `model` is set, and is covered by this search. Returns the exit code of the verdict or of a
// failure.
int pair_check(Check *check, const CheckOptions *options, Error *error);

#endif
