// The routes that list a run's faults, and that add or end one while it runs.
#include "base/json_writer.h"
#include "base/memory.h"
#include "base/number.h"
#include "daemon/api.h"

#include <stdlib.h>

// A fault with a `count` has become one for each victim, and those have consecutive ids.
static void reply_with_faults(HttpRequest *request, const Fault *faults, int count, int first_id) {
    Text body = {0};
    json_open_object(&body);
    if (count > 0) {
        json_add_int(&body, "id", first_id);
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
    Job *job = api_find_running(context, request);
    cJSON *item = job ? http_json(request) : NULL;
    if (!item) {
        return;
    }
    Fault *faults = NULL;
    int count = 0;
    int first_id = job->runner->faults.count + 1;
    Error error;
    if (faults_read(item, fault_context_of(&job->scenario), &faults, &count, &error) &&
        runner_inject(job->runner, faults, count, &error)) {
        reply_with_faults(request, faults, count, first_id);
    } else {
        http_reply_error(request, 400, "%s", error.text);
    }
    free(faults);
    cJSON_Delete(item);
}

static void end_fault(void *context, HttpRequest *request) {
    Job *job = api_find_running(context, request);
    if (!job) {
        return;
    }
    const char *typed = http_second_parameter(request);
    int64_t id;
    Error error;
    if (!job->runner->faults.count || !integer_parse(typed, 1, job->runner->faults.count, &id, &error)) {
        http_reply_error(request, 404, "the run has no fault \"%s\"", excerpt(typed).text);
    } else if (!runner_end_fault(job->runner, (int)id, &error)) {
        http_reply_error(request, 409, "%s", error.text);
    } else {
        Text body = {0};
        fault_log_write_item(&job->runner->faults, (int)id, true, &body);
        http_reply_json(request, 200, &body);
    }
}

static void reply_with_log(HttpRequest *request, const FaultLog *log, bool is_running) {
    Text body = {0};
    fault_log_write(log, is_running, &body);
    http_reply_json(request, 200, &body);
}

// The faults of a run that has ended are read from its trace.
typedef struct {
    ViewerTask task; // first, so that a pointer to it is a pointer to the whole
    Text body;
} StoredFaults;

static bool read_stored_faults(ViewerTask *task, History *history) {
    if (!viewer_load_briefly(history)) {
        return false;
    }
    FaultLog log;
    fault_log_init_from_recording(&log, &history->recording, history->count);
    fault_log_write(&log, false, &((StoredFaults *)task)->body);
    fault_log_free(&log);
    return true;
}

static void on_stored_faults_read(ViewerTask *task) {
    if (viewer_check_outcome(task)) {
        http_reply_json(task->request, 200, &((StoredFaults *)task)->body);
    }
    free(task);
}

static void list_faults(void *context, HttpRequest *request) {
    const Api *api = context;
    NamedJob run;
    if (!api_find_job(api, request, &run)) {
        return;
    }
    if (run.job && run.job->runner) {
        reply_with_log(request, &run.job->runner->faults, !run.job->runner->has_ended);
    } else if (run.job) {
        FaultLog log;
        fault_log_init(&log, &run.job->scenario);
        reply_with_log(request, &log, false);
        fault_log_free(&log);
    } else {
        StoredFaults *stored = allocate(1, sizeof(StoredFaults));
        stored->task = (ViewerTask){.request = request,
                                    .id = http_parameter(request),
                                    .work = read_stored_faults,
                                    .done = on_stored_faults_read};
        viewer_submit(api->viewer, &stored->task);
    }
}

const HttpRoute FAULT_ROUTES[] = {{.method = "POST", .path = "/api/runs/{id}/faults", .handle = post_fault},
                                  {.method = "GET", .path = "/api/runs/{id}/faults", .handle = list_faults},
                                  {.method = "DELETE", .path = "/api/runs/{id}/faults/{fault}", .handle = end_fault},
                                  {0}};
