// A job that plays a scenario with robots of the pool.
#ifndef ASKEW_DAEMON_RUN_JOB_H
#define ASKEW_DAEMON_RUN_JOB_H

#include "daemon/job.h"

// Takes ownership of the scenario.
Job *run_job_new(Scenario *scenario, int64_t max_trace_bytes);

// These are shared with the runs of sweeps. The first chooses the setup's driver.
void run_job_start_runner(Job *job, RunnerSetup setup);
bool run_job_abort(Job *job, const char *why);
// Gives the job the runner's summary and error, and frees the runner and its robots.
void run_job_end_runner(Job *job);

#endif
