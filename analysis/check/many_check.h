// A check by the search for many robots, which also takes the models that the search for two does not.
#ifndef ASKEW_MANY_CHECK_H
#define ASKEW_MANY_CHECK_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"

bool many_covers(const Scenario *model, const CheckOptions *options, Error *error);

// For a check that has a model which it covers. Gives the verdict's exit code, or that of a failure.
int many_check(Check *check, const CheckOptions *options, Error *error);

#endif
