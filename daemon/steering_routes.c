// The routes that act on a live run: they inject a fault, or take a step of the manual adversary.
#include "base/json_writer.h"
#include "base/memory.h"
#include "daemon/api.h"

#include <assert.h>
#include <stdlib.h>

// A manual step whose events are being collected for the reply.
typedef struct {
    Watcher watcher;
    HttpRequest *request;
    Step step;
    Text events; // a JSON array that is still open
    Timer *reply_timer;
} PendingStep;

// Returns NULL, after replying with an error, unless the run is in progress.
static Job *find_running(const Api *api, HttpRequest *request) {
    NamedJob run;
    if (!api_find_job(api, request, &run)) {
        return NULL;
    }
    if (run.status != JOB_RUNNING) {
        http_reply_error(request, 409, "the run is %s, not running", JOB_STATUS_NAMES[run.status]);
    } else if (run.job->runner->has_ended) {
        http_reply_error(request, 409, "the run has ended");
    } else {
        return run.job;
    }
    return NULL;
}

// A fault with a `count` has become one for each victim.
static void reply_with_faults(HttpRequest *request, const Fault *faults, int count) {
    Text body = {0};
    json_open_object(&body);
    if (count > 0) {
        fault_write(&faults[0], json_key(&body, "fault"));
    }
    if (count == 0 || faults[0].victim) {
        json_open_array(json_key(&body, "victims"));
        for (int i = 0; i < count; i++) {
            json_write_int(json_item(&body), faults[i].robot);
        }
        json_close_array(&body);
    }
    json_close_object(&body);
    http_reply_json(request, 200, &body);
}

static void post_fault(void *context, HttpRequest *request) {
    Job *job = find_running(context, request);
    cJSON *item = job ? http_json(request) : NULL;
    if (!item) {
        return;
    }
    Fault *faults = NULL;
    int count = 0;
    Error error;
    if (faults_read(item, fault_context_of(&job->scenario), &faults, &count, &error) &&
        runner_inject(job->runner, faults, count, &error)) {
        reply_with_faults(request, faults, count);
    } else {
        http_reply_error(request, 400, "%s", error.text);
    }
    free(faults);
    cJSON_Delete(item);
}

static void pending_step_free(PendingStep *pending) {
    if (pending->watcher.job) {
        pending->watcher.job->has_pending_step = false;
    }
    job_unwatch(&pending->watcher);
    timer_free(pending->reply_timer);
    text_free(&pending->events);
    free(pending);
}

static void reply_with_events(PendingStep *pending, const Job *job) {
    Text body = {0};
    json_open_object(&body);
    json_add_string(&body, "status", JOB_STATUS_NAMES[job->status]);
    json_close_array(&pending->events);
    json_add_raw(&body, "events", pending->events.data);
    if (job->status == JOB_DONE) {
        summary_write(&job->summary, json_key(&body, "summary"));
    } else if (pending->step.kind == STEP_LOOK &&
               job->runner->world->robots[pending->step.robot].phase == PHASE_ANSWERED) {
        move_write_object(&job->runner->world->robots[pending->step.robot].answer, json_key(&body, "answer"));
    }
    json_close_object(&body);
    http_reply_json(pending->request, 200, &body);
    pending_step_free(pending);
}

// Runs one turn of the loop after an event or an answer, so that all its consequences have happened. If the run is
// ending, on_end sends the reply instead.
static void reply_if_complete(void *context) {
    PendingStep *pending = context;
    const Runner *runner = pending->watcher.job->runner;
    if (!runner->has_ended && !runner->world->asked && !world_is_over(runner->world)) {
        runner_flush(pending->watcher.job->runner);
        reply_with_events(pending, pending->watcher.job);
    }
}

static void schedule_reply(void *context) {
    timer_start(((PendingStep *)context)->reply_timer, 0);
}

static void on_event(void *context, const Text *line) {
    PendingStep *pending = context;
    assert(line->length > 0 && line->data[line->length - 1] == '\n');
    text_add_bytes(json_item(&pending->events), line->data, line->length - 1); // without its newline
    schedule_reply(pending);
}

static void on_end(void *context, const Job *job) {
    PendingStep *pending = context;
    if (job->status == JOB_DONE) {
        reply_with_events(pending, job);
    } else {
        http_reply_error(pending->request, 409, "the run has ended as %s: %s", JOB_STATUS_NAMES[job->status],
                         job->error.text);
        pending_step_free(pending);
    }
}

static void take_step(Job *job, HttpRequest *request, Step step) {
    assert(!job->has_pending_step);
    runner_pump(job->runner); // a fault that was posted earlier acts first
    PendingStep *pending = allocate(1, sizeof(PendingStep));
    *pending = (PendingStep){
        .watcher = {.context = pending, .on_event = on_event, .on_answer = schedule_reply, .on_end = on_end},
        .request = request,
        .step = step,
        .reply_timer = timer_new(job->loop, reply_if_complete, pending)};
    json_open_array(&pending->events);
    job_watch(job, &pending->watcher);
    job->has_pending_step = true;
    Error error;
    if (runner_take_step(job->runner, &step, &error)) {
        schedule_reply(pending);
    } else {
        http_reply_error(request, job->runner->has_ended ? 409 : 400, "%s", error.text);
        pending_step_free(pending);
    }
}

static void post_step(void *context, HttpRequest *request) {
    Job *job = find_running(context, request);
    cJSON *item = job ? http_json(request) : NULL;
    if (!item) {
        return;
    }
    Step step;
    Error error;
    if (job->scenario.adversary.kind != ADVERSARY_MANUAL) {
        http_reply_error(request, 409, "the run's adversary is %s; only manual takes steps",
                         ADVERSARY_NAMES[job->scenario.adversary.kind]);
    } else if (job->has_pending_step) {
        http_reply_error(request, 409, "the last step has no reply yet");
    } else if (step_read(item, job->scenario.robot_count, &step, &error)) {
        take_step(job, request, step);
    } else {
        http_reply_error(request, 400, "%s", error.text);
    }
    cJSON_Delete(item);
}

const HttpRoute STEERING_ROUTES[] = {{.method = "POST", .path = "/api/runs/{id}/faults", .handle = post_fault},
                                     {.method = "POST", .path = "/api/runs/{id}/steps", .handle = post_step},
                                     {0}};
