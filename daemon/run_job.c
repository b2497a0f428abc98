#include "daemon/run_job.h"

#include "base/json_writer.h"
#include "base/memory.h"
#include "runtime/run/drivers.h"
#include "runtime/run/narrator.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

// Event streams read the trace file. So while the job has watchers, the file is flushed this soon after an event.
enum { FLUSH_DELAY_MS = 20 };

static void on_flush_due(void *context) {
    Job *job = context;
    runner_flush(job->runner);
    FOR_EACH_WATCHER(watcher, job) {
        if (watcher->on_written) {
            watcher->on_written(watcher->context);
        }
    }
}

static bool count_bytes(Job *job, size_t bytes, Error *error) {
    job->trace_bytes += (int64_t)bytes;
    return space_use(&job->store->space, (int64_t)bytes, error) &&
           (job->trace_bytes <= job->max_trace_bytes ||
            FAIL(error, "the trace has reached its limit of %" PRId64 " MB; lower max_cycles, or raise --max-trace-mb",
                 job->max_trace_bytes >> 20));
}

static void on_event(void *context, const Event *event, const Text *line) {
    Job *job = context;
    Error error;
    if (!count_bytes(job, line->length, &error) && event->kind != EVENT_VERDICT) {
        job_stop(job, JOB_FAILED, error.text);
    }
    if (!LIST_EMPTY(&job->watchers) && !timer_is_running(job->flush_timer)) {
        timer_start(job->flush_timer, FLUSH_DELAY_MS);
    }
    FOR_EACH_WATCHER(watcher, job) {
        if (watcher->on_event) {
            watcher->on_event(watcher->context, line);
        }
    }
}

static void on_answer(void *context, const World *world, int robot) {
    (void)world;
    (void)robot;
    FOR_EACH_WATCHER(watcher, (Job *)context) {
        if (watcher->on_answer) {
            watcher->on_answer(watcher->context);
        }
    }
}

static void on_runner_end(void *context) {
    Job *job = context;
    job->error = job->runner->error;
    job->summary = job->runner->world->summary;
    summary_write(&job->summary, json_key(&job->result, "summary"));
    result_write_notes(job->runner->world, &job->notes);
    for (int i = 0; i < job->scenario.robot_count; i++) {
        link_hold(job->runner->links[i], false);
        job_clear_robot_failures(job, job->runner->links[i]);
    }
    runner_free(job->runner);
    free(job->runner);
    job->runner = NULL;
    timer_free(job->flush_timer);
    text_free(&job->trace_path);
    job_end(job);
}

static void start(Job *job, Link *const *links) {
    assert(!job->runner);
    for (int i = 0; i < job->scenario.robot_count; i++) {
        link_hold(links[i], job->scenario.adversary.kind == ADVERSARY_MANUAL || job->scenario.clock == CLOCK_WALL);
    }
    store_path(job->store, job->key, TRACE_FILE, &job->trace_path);
    job->flush_timer = timer_new(job->loop, on_flush_due, job);
    job->runner = allocate(1, sizeof(Runner));
    RunnerHooks hooks = {.context = job, .on_event = on_event, .on_answer = on_answer, .on_end = on_runner_end};
    runner_start(job->runner, job->loop,
                 &(RunnerSetup){.scenario = &job->scenario,
                                .links = links,
                                .driver = driver_for(&job->scenario),
                                .trace_path = job->trace_path.data,
                                .hooks = hooks});
}

static bool abort_run(Job *job, const char *why) {
    bool had_ended = job->runner->has_ended;
    runner_abort(job->runner, EXIT_FAILED, "%s", why);
    return !had_ended;
}

static void write_progress(const Job *job, Text *out) {
    json_add_int(out, "cycles", job->runner->world->summary.cycles);
}

Job *run_job_new(Scenario *scenario, int64_t max_trace_bytes) {
    static const JobMethods methods = {.start = start, .abort = abort_run, .write_progress = write_progress};
    Job *job = job_new(JOB_RUN, &methods, scenario);
    job->max_trace_bytes = max_trace_bytes;
    return job;
}
