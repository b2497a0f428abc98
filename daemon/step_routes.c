// The route that takes a step of the manual adversary.
#include "base/json_writer.h"
#include "base/memory.h"
#include "base/names.h"
#include "daemon/api.h"

#include <assert.h>
#include <stdlib.h>

// A manual step whose events are being collected for the reply.
typedef struct PendingStep {
    Watcher watcher;
    HttpRequest *request;
    Step step;
    bool waits;        // for the answer to its look, even while a fault holds that up
    bool is_overtaken; // by a later step, so the events that follow are not its own
    Text events;       // a JSON array that is still open
    Timer *reply_timer;
} PendingStep;

static void pending_step_free(PendingStep *pending) {
    if (pending->watcher.job && !pending->is_overtaken) {
        pending->watcher.job->pending_step = NULL;
    }
    job_unwatch(&pending->watcher);
    timer_free(pending->reply_timer);
    text_free(&pending->events);
    free(pending);
}

static bool is_unanswered(const PendingStep *pending, const Runner *runner) {
    int robot = pending->step.robot;
    return runner->world->robots[robot].phase == PHASE_ASKED && !runner_answer_of(runner, robot);
}

static void reply_with_events(PendingStep *pending, const Job *job) {
    Text body = {0};
    json_open_object(&body);
    json_add_string(&body, "status", JOB_STATUS_NAMES[job->status]);
    json_close_array(&pending->events);
    json_add_raw(&body, "events", pending->events.data);
    if (job->status == JOB_DONE) {
        summary_write(&job->summary, json_key(&body, "summary"));
    } else if (is_unanswered(pending, job->runner)) {
        json_add_bool(&body, "waiting", true);
    } else if (pending->step.kind == STEP_LOOK && runner_answer_of(job->runner, pending->step.robot)) {
        move_write_object(runner_answer_of(job->runner, pending->step.robot), json_key(&body, "answer"));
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
    bool must_wait = is_unanswered(pending, runner) && (pending->waits || runner_awaits_answer(runner));
    if (!runner->has_ended && !must_wait && !world_is_over(runner->world)) {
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
    if (!pending->is_overtaken) {
        text_add_bytes(json_item(&pending->events), line->data, line->length - 1); // without its newline
    }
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

// The trace does not tell which compute steps were posted and which were implied, so the steps are also kept as they
// came. A run whose steps cannot be kept fails, as it does if its trace cannot.
static void store_step(Job *job, const Step *step) {
    Text line = {0};
    Error error;
    step_write(step, &line);
    text_add_char(&line, '\n');
    if (!store_append(job->store, job->key, STEPS_FILE, &line, &error)) {
        job_stop(job, JOB_FAILED, error.text);
    }
    text_free(&line);
}

static void take_step(Job *job, HttpRequest *request, Step step, bool waits) {
    Error error;
    if (!job->runner->has_ended && !runner_step_is_legal(job->runner, &step, &error)) {
        http_reply_error(request, 400, "%s", error.text);
        return;
    }
    if (job->pending_step) {
        job->pending_step->is_overtaken = true;
    }
    PendingStep *pending = job->pending_step = allocate(1, sizeof(PendingStep));
    *pending = (PendingStep){
        .watcher = {.context = pending, .on_event = on_event, .on_answer = schedule_reply, .on_end = on_end},
        .request = request,
        .step = step,
        .waits = waits,
        .reply_timer = timer_new(job->loop, reply_if_complete, pending)};
    json_open_array(&pending->events);
    job_watch(job, &pending->watcher);
    if (runner_take_step(job->runner, &step, &error)) {
        store_step(job, &step);
        schedule_reply(pending);
    } else {
        http_reply_error(request, 409, "%s", error.text);
        pending_step_free(pending);
    }
}

static bool read_wait(const HttpRequest *request, bool *waits, Error *error) {
    static const char *const values[] = {"false", "true", NULL};
    const char *typed = http_query(request, "wait");
    int value = 1;
    bool valid = http_query_is_among(request, (const char *const[]){"wait", NULL}, error) &&
                 (!typed || name_parse(values, typed, "value of wait", &value, error));
    *waits = value;
    return valid;
}

// The last step is still open, unless it is a look whose answer is being held up.
static bool is_in_step(const Job *job) {
    return runner_awaits_answer(job->runner) || (job->pending_step && !is_unanswered(job->pending_step, job->runner));
}

static void post_step(void *context, HttpRequest *request) {
    Job *job = api_find_running(context, request);
    cJSON *item = job ? http_json(request) : NULL;
    if (!item) {
        return;
    }
    Step step;
    bool waits;
    Error error;
    if (job->scenario.adversary.kind != ADVERSARY_MANUAL) {
        http_reply_error(request, 409, "the run's adversary is %s; only manual takes steps",
                         ADVERSARY_NAMES[job->scenario.adversary.kind]);
    } else if (is_in_step(job)) {
        http_reply_error(request, 409, "the last step has no reply yet");
    } else if (read_wait(request, &waits, &error) && step_read(item, job->scenario.robot_count, &step, &error)) {
        take_step(job, request, step, waits);
    } else {
        http_reply_error(request, 400, "%s", error.text);
    }
    cJSON_Delete(item);
}

const HttpRoute STEP_ROUTES[] = {
    {.method = "POST", .path = "/api/runs/{id}/steps", .handle = post_step, .takes_query = true}, {0}};
