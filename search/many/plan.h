// The jobs that make up a search, cheapest and likeliest first.
#ifndef ASKEW_MANY_PLAN_H
#define ASKEW_MANY_PLAN_H

#include "search/many/job.h"

// A depth of 0 gives the few jobs of a glance.
int plan_job_count(const Space *space, int depth);

// Fails only as the oracle does. The result then holds what was tried until then.
bool plan_run_job(const Space *space, int number, Oracle oracle, JobResult *result, Error *error);

#endif
