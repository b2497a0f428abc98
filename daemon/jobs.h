// The daemon's jobs: a bounded queue, from which each job starts as soon as it has robots, a thread and disk space.
#ifndef ASKEW_DAEMON_JOBS_H
#define ASKEW_DAEMON_JOBS_H

#include "daemon/job.h"
#include "daemon/own_robots.h"

enum {
    MAX_QUEUED_JOBS = 1000,
    MAX_QUEUED_BYTES = 64 << 20, // of their scenarios
    MAX_RUNNING_SWEEPS = 16,
    MAX_OVERTAKEN = 32, // after this many later jobs have started first, a job's robots are reserved for it
};

typedef struct {
    int wait_ms;  // how long a job waits for robots that are not in the pool
    int analyses; // how many checks and proofs may run at once
    int64_t trace_bytes, data_bytes;
} JobLimits;

typedef struct {
    Hub *hub;
    OwnRobots *own;
    const CancelToken *daemon_cancel;
    Store store;
    JobLimits limits;
    TAILQ_HEAD(, Job) live; // the queued and the running jobs, oldest first
    // The current number for queued and running, and for the others the total since the daemon started.
    int counts[JOB_KIND_COUNT][JOB_STATUS_COUNT];
    size_t queued_bytes;
    int64_t ended_cycles; // of all the runs that have ended
    Timer *update_timer;
    Error no_space_reason; // why no job may start, or ""
    bool pool_has_changed, is_closing;
} Jobs;

// Sets the hub's on_change. Call jobs_close even after a failure.
bool jobs_open(Jobs *jobs, Hub *hub, OwnRobots *own, const char *folder, JobLimits limits,
               const CancelToken *daemon_cancel, Error *error);
// Interrupts every job, runs the loop until they have ended, and refuses new ones. Call this and jobs_close from
// outside the loop.
void jobs_interrupt(Jobs *jobs);
void jobs_close(Jobs *jobs);

// Checks the disk space again, and updates `no_space_reason`. Returns whether jobs may start.
bool jobs_check_space(Jobs *jobs);

typedef enum { REFUSED_INVALID, REFUSED_FULL, REFUSED_CLOSING, REFUSED_STORAGE } Refusal;

// Queues a new job, and starts it at once if possible. If the job is refused, this frees it and sets `refusal`.
bool jobs_submit(Jobs *jobs, Job *job, Refusal *refusal, Error *error);
// The same in two halves, for a caller that has called job_prepare_input, and calls job_write_files between them. If
// that has failed, its error is in `error`.
bool jobs_admit(Jobs *jobs, Job *job, Refusal *refusal, Error *error);
bool jobs_enqueue(Jobs *jobs, Job *job, bool has_files, Refusal *refusal, Error *error);
// Queues a job that an earlier daemon has stored under this number.
void jobs_submit_stored(Jobs *jobs, Job *job, int64_t number);
// Queues a run of a sweep, whatever the queue's limits.
void jobs_submit_part(Jobs *jobs, Job *job);

// Returns the job if it is queued or running, or else NULL.
Job *jobs_find(const Jobs *jobs, JobKey key);

#endif
