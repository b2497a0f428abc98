// The search for executions that never meet their goal: it plays drawn trials to their end.
#ifndef ASKEW_MANY_SAMPLE_H
#define ASKEW_MANY_SAMPLE_H

#include "search/many/job.h"
#include "search/many/starts.h"

// Fails only as the oracle does.
bool sample_run(SearchJob *job, StartStyle style);

#endif
