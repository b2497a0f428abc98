// Acting on a live run: a fault, or a step of the manual adversary.
#include "base/json_writer.h"
#include "base/memory.h"
#include "daemon/api.h"

#include <stdlib.h>

// A step whose reply is being gathered.
typedef struct {
    Watcher watcher;
    HttpRequest *request;
    Step step;
    Text events; // a JSON array that is still open
    Timer *settle;
} OpenStep;

// NULL after replying.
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

static void post_fault(void *context, HttpRequest *request) {
    Job *job = find_running(context, request);
    cJSON *item = job ? http_json(request) : NULL;
    if (!item) {
        return;
    }
    Fault fault;
    Error error;
    if (fault_read(item, job->scenario.robot_count, &fault, &error) && runner_inject(job->runner, &fault, &error)) {
        Text body = {0};
        json_open_object(&body);
        fault_write(&fault, json_key(&body, "fault"));
        json_close_object(&body);
        http_reply_json(request, 200, &body);
    } else {
        http_reply_error(request, 400, "%s", error.text);
    }
    cJSON_Delete(item);
}

static void close_step(OpenStep *open) {
    if (open->watcher.job) {
        open->watcher.job->step_is_open = false;
    }
    job_unwatch(&open->watcher);
    timer_free(open->settle);
    text_free(&open->events);
    free(open);
}

static void reply_with_events(OpenStep *open, const Job *job) {
    Text body = {0};
    json_open_object(&body);
    json_add_string(&body, "status", JOB_STATUS_NAMES[job->status]);
    json_close_array(&open->events);
    json_add_raw(&body, "events", open->events.data);
    if (job->status == JOB_DONE) {
        summary_write(&job->summary, json_key(&body, "summary"));
    } else if (open->step.kind == STEP_LOOK && job->runner->world->robots[open->step.robot].phase == PHASE_ANSWERED) {
        Text fields = {0};
        move_write(&job->runner->world->robots[open->step.robot].answer, &fields);
        json_open_object(json_key(&body, "answer"));
        text_add(&body, fields.data + 1); // past its comma
        json_close_object(&body);
        text_free(&fields);
    }
    json_close_object(&body);
    http_reply_json(open->request, 200, &body);
    close_step(open);
}

// A turn of the loop later, so that whatever follows from an answer has happened. A run that ends replies by on_end.
static void on_settled(void *context) {
    OpenStep *open = context;
    const Runner *runner = open->watcher.job->runner;
    if (!runner->has_ended && !runner->world->asked && !world_is_over(runner->world)) {
        runner_flush(open->watcher.job->runner);
        reply_with_events(open, open->watcher.job);
    }
}

static void settle_soon(void *context) {
    timer_start(((OpenStep *)context)->settle, 0);
}

static void on_event(void *context, const Text *line) {
    OpenStep *open = context;
    text_add_bytes(json_item(&open->events), line->data, line->length - 1); // without its newline
    settle_soon(open);
}

static void on_end(void *context, const Job *job) {
    OpenStep *open = context;
    if (job->status == JOB_DONE) {
        reply_with_events(open, job);
    } else {
        http_reply_error(open->request, 409, "the run has ended as %s: %s", JOB_STATUS_NAMES[job->status],
                         job->error.text);
        close_step(open);
    }
}

static void take_step(Job *job, HttpRequest *request, Step step) {
    runner_pump(job->runner); // a fault that was posted earlier acts first
    OpenStep *open = allocate(1, sizeof(OpenStep));
    *open = (OpenStep){.watcher = {.context = open, .on_event = on_event, .on_answer = settle_soon, .on_end = on_end},
                       .request = request,
                       .step = step,
                       .settle = timer_new(job->loop, on_settled, open)};
    json_open_array(&open->events);
    job_watch(job, &open->watcher);
    job->step_is_open = true;
    Error error;
    if (runner_take_step(job->runner, &step, &error)) {
        settle_soon(open);
    } else {
        http_reply_error(request, job->runner->has_ended ? 409 : 400, "%s", error.text);
        close_step(open);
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
    } else if (job->step_is_open) {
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
