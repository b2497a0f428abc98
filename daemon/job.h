// A job is a run, check, proof or sweep that is queued or running in the daemon.
//
// A job starts as JOB_QUEUED, may become JOB_RUNNING, and ends exactly once, in job_end. Its record on disk is saved at
// each of these changes. After it has ended, only its files remain. A run of a sweep is a job without files.
#ifndef ASKEW_DAEMON_JOB_H
#define ASKEW_DAEMON_JOB_H

#include "base/cancel.h"
#include "daemon/record.h"
#include "runtime/link/assignment.h"
#include "runtime/run/runner.h"

#include <sys/queue.h>

// An observer of a job, such as an event stream. Any callback may be NULL, and may remove its own watcher.
typedef struct Watcher {
    LIST_ENTRY(Watcher) siblings;
    struct Job *job; // NULL once the job has ended, or after job_unwatch
    void *context;
    void (*on_event)(void *context, const Text *line);
    void (*on_answer)(void *context);
    void (*on_written)(void *context);                    // the trace file has grown
    void (*on_end)(void *context, const struct Job *job); // the job's files are complete
} Watcher;

// The operations that differ between the kinds of jobs. The first three are only called on a job that has left the
// queue.
typedef struct {
    void (*start)(struct Job *job, Link *const *links);
    // Returns false if the job is already ending. In both cases job_end is called in a later turn of the loop.
    bool (*abort)(struct Job *job, const char *why);
    void (*write_progress)(const struct Job *job, Text *out);
    void (*free)(struct Job *job); // may be NULL
    // Fails if the pool could never do the job. It may be NULL, for a job whose `required_robots` tell that.
    bool (*check_pool)(struct Job *job, const LinkPool *pool, Error *error);
} JobMethods;

typedef struct Job {
    TAILQ_ENTRY(Job) siblings;
    Store *store;
    uv_loop_t *loop;
    const CancelToken *daemon_cancel; // cancelled when the daemon must stop; the parent of any token of the job
    void (*on_end)(void *context, struct Job *job); // frees the job
    void *context;

    JobKey key;
    const JobMethods *methods;
    Scenario scenario;
    const Scenario *required_robots; // describes the robots that the job needs from the pool
    JobStatus status, status_if_aborted;
    bool has_started;
    uint64_t started_ms;
    Text fixed_fields; // the JSON members of its record that no longer change, each with a comma before it
    Text robots;       // the robots that were assigned to it, as a JSON array
    Text result;       // the JSON members that its record gains when it is done, such as the summary
    Text input;        // until it is stored: its scenario, or for a sweep the request
    Text notes;        // the lines that the command line would print as notes and warnings
    Error error;
    LIST_HEAD(, Watcher) watchers;

    struct AnalysisWork *work; // owned; only for a check or a proof

    // Only for a sweep.
    struct SweepWork *sweep; // owned

    // Only for a run of a sweep.
    const struct Job *parent;
    struct SweepRun *sweep_run;

    // Only for a run.
    Runner *runner;  // owned, while it runs
    Summary summary; // once it has ended
    Text trace_path;
    int64_t trace_bytes, max_trace_bytes; // the first includes a start line that was written ahead
    Timer *flush_timer;
    struct PendingStep *pending_step; // the latest manual step, while it is waiting for its HTTP reply

    // Used by the queue.
    size_t scenario_bytes; // counts towards MAX_QUEUED_BYTES
    int times_overtaken;   // by later jobs that took robots while this one could have started
    int missing_robots;    // how many of the robots that it needs are not in the pool
    Text shortage;         // describes the missing robots
    uint64_t give_up_ms;   // the time at which it fails, if robots are still missing
    int64_t best_penalty;  // the assignment_penalty of the best robots in the whole pool; it waits for ones as good
    int wait_ms;
    const Error *no_space_reason; // the queue's; no job starts while this is set
} Job;

#define FOR_EACH_WATCHER(watcher, job)                                                                                 \
    for (Watcher * next, *(watcher) = LIST_FIRST(&(job)->watchers);                                                    \
         (watcher) && (next = LIST_NEXT(watcher, siblings), true); (watcher) = next)

// Takes ownership of the scenario. `created` is a timestamp, or NULL for now.
Job *job_new(JobKind kind, const JobMethods *methods, Scenario *scenario, const char *created);
// A new job is stored in these four steps. Any thread may take the first and the third, which are slow for a long
// script.
void job_prepare_input(Job *job);
// Also assigns the job's number.
bool job_make_folder(Job *job, Store *store, Error *error);
bool job_write_files(Job *job, Error *error);
// The job exists once it has this record.
bool job_save_first_record(Job *job, Error *error);
// Frees a job that is not queued, and removes its folder.
void job_discard(Job *job);
void job_free(Job *job);

void job_start(Job *job, Link *const *links);
// Ends the job early, with this status. A queued job ends and is freed within this call. A running one ends in a later
// turn of the loop.
void job_stop(Job *job, JobStatus status, const char *why);
// Called by the job's methods when its work is over. The status becomes JOB_DONE unless `error` is set. Frees the job.
void job_end(Job *job);

// A robot that has completed a job is no longer set aside for its earlier failures, unless it also failed in this job.
static inline void job_clear_robot_failures(const Job *job, Link *link) {
    if (!job->error.text[0] && link->failed_ms < job->started_ms) {
        link_clear_failures(link);
    }
}

// Writes the record as a JSON object, with the job's progress. With `brief`, the robots are left out.
void job_describe(const Job *job, bool brief, Text *out);
// Says what a queued job is waiting for.
void job_describe_wait(const Job *job, Text *out);

void job_watch(Job *job, Watcher *watcher);
void job_unwatch(Watcher *watcher);

#endif
