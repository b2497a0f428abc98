// A job that plays a scenario with robots of the pool.
#ifndef ASKEW_DAEMON_RUN_JOB_H
#define ASKEW_DAEMON_RUN_JOB_H

#include "daemon/job.h"

// Takes ownership of the scenario.
Job *run_job_new(Scenario *scenario, int64_t max_trace_bytes);

#endif
