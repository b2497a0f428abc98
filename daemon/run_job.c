#include "daemon/run_job.h"

#include "base/json_writer.h"
#include "base/memory.h"
#include "runtime/run/drivers.h"
#include "runtime/run/narrator.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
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

void run_job_start_runner(Job *job, RunnerSetup setup) {
    const Scenario *scenario = setup.scenario;
    assert(!job->runner);
    for (int i = 0; i < scenario->robot_count; i++) {
        link_hold(setup.links[i], scenario->adversary.kind == ADVERSARY_MANUAL || scenario->clock == CLOCK_WALL);
    }
    setup.driver = driver_for(scenario);
    job->runner = allocate(1, sizeof(Runner));
    runner_start(job->runner, job->loop, &setup);
}

void run_job_end_runner(Job *job) {
    job->error = job->runner->error;
    job->summary = job->runner->world->summary;
    for (int i = 0; i < job->runner->world->count; i++) {
        link_hold(job->runner->links[i], false);
        job_clear_robot_failures(job, job->runner->links[i]);
    }
    runner_free(job->runner);
    free(job->runner);
    job->runner = NULL;
}

static void on_runner_end(void *context) {
    Job *job = context;
    result_write_notes(job->runner->world, &job->notes);
    run_job_end_runner(job);
    summary_write(&job->summary, json_key(&job->result, "summary"));
    timer_free(job->flush_timer);
    text_free(&job->trace_path);
    job_end(job);
}

// If the start line was written ahead, its file becomes the trace. Otherwise the runner writes that line.
static void take_over_start_line(Job *job) {
    Text path = {0};
    store_path(job->store, job->key, START_LINE_FILE, &path);
    job->trace_bytes = job->trace_bytes && rename(path.data, job->trace_path.data) == 0 ? job->trace_bytes : 0;
    text_free(&path);
}

static void start(Job *job, Link *const *links) {
    store_path(job->store, job->key, TRACE_FILE, &job->trace_path);
    take_over_start_line(job);
    job->flush_timer = timer_new(job->loop, on_flush_due, job);
    RunnerHooks hooks = {.context = job, .on_event = on_event, .on_answer = on_answer, .on_end = on_runner_end};
    run_job_start_runner(job, (RunnerSetup){.scenario = &job->scenario,
                                            .links = links,
                                            .trace_path = job->trace_path.data,
                                            .start_line_bytes = job->trace_bytes,
                                            .hooks = hooks});
}

bool run_job_abort(Job *job, const char *why) {
    bool had_ended = job->runner->has_ended;
    runner_abort(job->runner, EXIT_FAILED, "%s", why);
    return !had_ended;
}

static void write_progress(const Job *job, Text *out) {
    json_add_int(out, "cycles", job->runner->world->summary.cycles);
}

Job *run_job_new(Scenario *scenario, int64_t max_trace_bytes) {
    static const JobMethods methods = {.start = start, .abort = run_job_abort, .write_progress = write_progress};
    Job *job = job_new(JOB_RUN, &methods, scenario, NULL);
    job->max_trace_bytes = max_trace_bytes;
    return job;
}
