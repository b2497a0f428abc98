// A run, check or proof that is queued or running in the daemon.
#ifndef ASKEW_JOB_H
#define ASKEW_JOB_H

#include "base/cancel.h"
#include "daemon/record.h"
#include "runtime/run/runner.h"

#include <sys/queue.h>

// Somebody who follows a job. Any callback may be NULL, and may remove its own watcher.
typedef struct Watcher {
    LIST_ENTRY(Watcher) siblings;
    struct Job *job; // NULL once the job has ended, or after job_unwatch
    void *context;
    void (*on_event)(void *context, const Text *line);
    void (*on_answer)(void *context);
    void (*on_written)(void *context);                    // the trace file has grown
    void (*on_end)(void *context, const struct Job *job); // its files are complete
} Watcher;

// What differs between a run and an analysis. The first three are for a job that has left the queue.
typedef struct {
    void (*start)(struct Job *job, Link *const *links);
    bool (*abort)(struct Job *job, const char *why); // false where it is ending anyway. job_end comes in a later turn
    void (*write_progress)(const struct Job *job, Text *out);
    void (*free)(struct Job *job); // may be NULL
} JobMethods;

typedef struct Job {
    TAILQ_ENTRY(Job) siblings;
    Store *store;
    uv_loop_t *loop;
    const CancelToken *daemon_cancel; // cancelled when the daemon must stop; the parent of any token of the job
    void (*on_end)(void *context, struct Job *job); // frees it
    void *context;

    JobKey key;
    const JobMethods *methods;
    Scenario scenario;
    const Scenario *places; // the robots that it needs
    JobStatus status, status_if_aborted;
    bool has_started;
    Text facts;  // the fields of its record so far that never change
    Text robots; // those that it got, as a JSON array
    Text result; // once it is done, more fields: the summary first
    Error error;
    LIST_HEAD(, Watcher) watchers;

    struct AnalysisWork *work; // owned: of a check or proof

    // Of a run.
    Runner *runner;  // owned, while it runs
    Summary summary; // once it has ended
    Text trace_path;
    int64_t trace_bytes, most_trace_bytes;
    uint64_t started_ms;
    Timer *publish;
    bool step_is_open; // a manual step awaits its reply

    // For the queue.
    size_t weight;
    int overtaken;
    int missing;          // robots that the pool lacks for it
    Text shortage;        // the same in words
    uint64_t give_up_ms;  // while any are missing
    int64_t best_penalty; // it waits for robots as good as the whole pool has; see assignment_penalty
    int wait_ms;
    const Error *lack_of_room; // while that is set, no job starts
} Job;

#define FOR_EACH_WATCHER(watcher, job)                                                                                 \
    for (Watcher * next, *(watcher) = LIST_FIRST(&(job)->watchers);                                                    \
         (watcher) && (next = LIST_NEXT(watcher, siblings), true); (watcher) = next)

// Takes the scenario.
Job *job_new(JobKind kind, const JobMethods *methods, Scenario *scenario);
// Gives it a number and a folder.
bool job_store(Job *job, Store *store, Error *error);
void job_free(Job *job);

void job_start(Job *job, Link *const *links);
// A queued job ends, and is freed, within this call; a running one in a later turn of the loop.
void job_stop(Job *job, JobStatus status, const char *why);
// For its methods. It is done unless its `error` is set. Frees the job.
void job_end(Job *job);

// Once a job is done, its robot is no longer set aside, unless it was lost on the way.
static inline void job_clear_robot(const Job *job, Link *link) {
    if (!job->error.text[0] && link->failed_ms < job->started_ms) {
        link_clear_failures(link);
    }
}

// The record as a JSON object, with its progress. A `brief` one leaves out the robots.
void job_describe(const Job *job, bool brief, Text *out);

void job_watch(Job *job, Watcher *watcher);
void job_unwatch(Watcher *watcher);

#endif
