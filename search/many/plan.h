// The entry to the search with many robots: a list of numbered tasks, with the cheapest and most promising first.
#ifndef ASKEW_MANY_PLAN_H
#define ASKEW_MANY_PLAN_H

#include "search/many/job.h"

// The number of tasks grows with the square of the depth. A depth of 0 means the few tasks of a quick check.
int plan_job_count(const Space *space, int depth);

// `result` must start as {0}. Returns false only if the oracle fails, and `result` then holds what was tried so far.
bool plan_run_job(const Space *space, int number, Oracle oracle, JobResult *result, Error *error);

#endif
