// Two robots fail in a model if they fail where its adversary uses no fault and one handedness for each. The search for
// two robots is far better at that, since it solves for loops that only close at the right angles.
#ifndef ASKEW_MANY_PAIR_H
#define ASKEW_MANY_PAIR_H

#include "analysis/check/many_worker.h"
#include "analysis/check/result.h"

// For a check of two robots that has no counterexample yet: replaces its result if that search finds a weightier one.
// Gives its exit code, or that of a failure.
int many_try_pair_search(Check *check, ManyWorker *worker, const CheckOptions *options, Error *error);

#endif
