// A job that checks or proves. It works in a thread of its own, so the loop goes on.
#ifndef ASKEW_ANALYSIS_JOB_H
#define ASKEW_ANALYSIS_JOB_H

#include "base/options.h"
#include "daemon/job.h"

// NULL for a refusal. `parameters` are among the kind's ANALYSIS_PARAMETERS.
Job *analysis_job_new(JobKind kind, const cJSON *document, const Arguments *parameters, Error *error);

#endif
