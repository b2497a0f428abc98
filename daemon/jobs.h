// The daemon's jobs: a bounded queue, from which each starts as soon as there are robots, a thread and room for it.
#ifndef ASKEW_JOBS_H
#define ASKEW_JOBS_H

#include "daemon/job.h"
#include "daemon/own_robots.h"

enum {
    MAX_QUEUED_JOBS = 1000,
    MAX_QUEUED_BYTES = 64 << 20, // of their scenarios
    MAX_OVERTAKEN = 32,          // after that many later jobs have gone first, the rest leave it its robots
};

typedef struct {
    int wait_ms;  // for robots that the pool lacks
    int analyses; // checks and proofs at once
    int64_t trace_bytes, data_bytes;
} JobLimits;

typedef struct {
    Hub *hub;
    OwnRobots *own;
    const CancelToken *daemon_cancel;
    Store store;
    JobLimits limits;
    TAILQ_HEAD(, Job) live;                       // oldest first
    int counts[JOB_KIND_COUNT][JOB_STATUS_COUNT]; // queued and running now; the others since the daemon started
    size_t queued_bytes;
    int64_t ended_cycles;
    Timer *review;
    Error lack_of_room; // why no job may start, or ""
    bool pool_has_changed, is_closing;
} Jobs;

// Call jobs_close even after a failure. It takes the hub's on_change.
bool jobs_open(Jobs *jobs, Hub *hub, OwnRobots *own, const char *folder, JobLimits limits,
               const CancelToken *daemon_cancel, Error *error);
// Interrupts every job, running the loop until they have ended, and takes no more. Call both from outside the loop.
void jobs_interrupt(Jobs *jobs);
void jobs_close(Jobs *jobs);

// Looks anew, and sets `lack_of_room`.
bool jobs_have_room(Jobs *jobs);

typedef enum { REFUSED_INVALID, REFUSED_FULL, REFUSED_CLOSING, REFUSED_STORAGE } Refusal;

// Queues a new job, or starts it at once. Or else it frees the job, and sets the `refusal`.
bool jobs_submit(Jobs *jobs, Job *job, Refusal *refusal, Error *error);

// The job if it is queued or running, or NULL.
Job *jobs_find(const Jobs *jobs, JobKey key);

#endif
