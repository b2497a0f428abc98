// A sweep as a job of the daemon.
#ifndef ASKEW_DAEMON_SWEEP_JOB_H
#define ASKEW_DAEMON_SWEEP_JOB_H

#include "daemon/jobs.h"

enum { MAX_SWEEP_RUNS = 1000000, MAX_SWEEP_COMBINATIONS = 10000 };

// Reads the JSON of sweep/sweep_json.h, and checks every combination. Any thread may call it. Returns NULL for bad
// input. `created` is NULL, or the time at which an earlier daemon got this sweep.
Job *sweep_job_new(Jobs *jobs, const Text *request, const char *created, Error *error);

// Queues again the sweeps that an earlier daemon did not finish.
void sweep_jobs_resume(Jobs *jobs);

#endif
