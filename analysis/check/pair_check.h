// A check by the search for two robots.
#ifndef ASKEW_PAIR_CHECK_H
#define ASKEW_PAIR_CHECK_H

#include "analysis/check/options.h"
#include "analysis/check/result.h"

// For a check that has a model which it covers. Gives the verdict's exit code, or that of a failure.
int pair_check(Check *check, const CheckOptions *options, Error *error);

#endif
