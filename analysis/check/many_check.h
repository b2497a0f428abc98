// A check by the search for many robots, which also covers models that the search for two does not.
#ifndef ASKEW_ANALYSIS_CHECK_MANY_CHECK_H
#define ASKEW_ANALYSIS_CHECK_MANY_CHECK_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"

// Fails, with the reason, for a model that this search does not cover either.
bool many_covers(const Scenario *model, const CheckOptions *options, Error *error);

// Fills in a check whose `model` is set, and is covered by this search. Returns the exit code of the verdict or of a
// failure.
int many_check(Check *check, const CheckOptions *options, Error *error);

#endif
