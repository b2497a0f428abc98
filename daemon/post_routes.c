// The handlers that take a new job. Reading a large scenario and writing its files take up to seconds, which would
// distort the times of other people's runs. So both are tasks of the viewer's thread. Between them the loop admits the
// job and makes its folder, and after them it queues the job.
#include "base/json_writer.h"
#include "base/memory.h"
#include "daemon/analysis_job.h"
#include "daemon/api.h"
#include "daemon/run_job.h"
#include "daemon/sweep_job.h"
#include "runtime/files/scenario_setup.h"
#include "runtime/scenario/notes.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    ViewerTask task; // first, so that a pointer to it is a pointer to the whole
    const Api *api;
    Job *job; // NULL if the request is refused; the task then has the error
    bool is_written;
} PostedJob;

static bool read_run(const HttpRequest *request, cJSON *document, Scenario *scenario, Error *error) {
    const char *label = http_query(request, "controller");
    if (!http_query_is_among(request, (const char *const[]){"controller", NULL}, error)) {
        return false;
    }
    if (label && !*label) {
        return FAIL(error, "controller: the label is empty");
    }
    if (label && cJSON_IsObject(document)) { // as a flag overrides a file
        json_remove(document, "controller");
        cJSON_AddStringToObject(document, "controller", label);
    }
    return scenario_from_json_packed(document, scenario, error);
}

static Job *new_job(const Api *api, const HttpRequest *request, cJSON *document, Error *error) {
    Job *job = NULL;
    Scenario scenario;
    if (api->kind != JOB_RUN) {
        job = analysis_job_new(api->kind, document, request, error);
    } else if (read_run(request, document, &scenario, error)) {
        job = run_job_new(&scenario, api->jobs->limits.trace_bytes);
    }
    if (job) {
        scenario_write_notes(&job->scenario, document, http_query(request, "phi"), &job->notes);
    }
    if (job && api->kind != JOB_RUN) {
        model_write_clock_note(document, &job->notes);
    }
    return job;
}

static bool read_scenario_job(ViewerTask *task, History *history) {
    (void)history;
    PostedJob *post = (PostedJob *)task;
    cJSON *document = http_read_json(task->request, SCRIPT_KEYS, &task->error);
    post->job = document ? new_job(post->api, task->request, document, &task->error) : NULL;
    cJSON_Delete(document);
    if (post->job) {
        job_prepare_input(post->job);
    }
    return true;
}

static bool read_sweep(ViewerTask *task, History *history) {
    (void)history;
    PostedJob *post = (PostedJob *)task;
    post->job = sweep_job_new(post->api->jobs, http_body(task->request), NULL, &task->error);
    return true;
}

static void refuse(const ViewerTask *task, Refusal refusal) {
    static const unsigned statuses[] = {
        [REFUSED_INVALID] = 400, [REFUSED_FULL] = 429, [REFUSED_CLOSING] = 503, [REFUSED_STORAGE] = 507};
    http_reply_error(task->request, statuses[refusal], "%s", task->error.text);
}

static bool write_files(ViewerTask *task, History *history) {
    (void)history;
    PostedJob *post = (PostedJob *)task;
    post->is_written = job_write_files(post->job, &task->error);
    return true;
}

static void on_written(ViewerTask *task) {
    PostedJob *post = (PostedJob *)task;
    Job *job = post->job;
    Refusal refusal;
    if (!viewer_check_outcome(task)) {
        job_discard(job);
    } else if (jobs_enqueue(post->api->jobs, job, post->is_written, &refusal, &task->error)) {
        char location[64];
        snprintf(location, sizeof location, "/api/%s/%s", JOB_KINDS[job->key.kind].plural,
                 job_id(job->key.number).text);
        http_add_header(task->request, "Location", location);
        api_reply_with_job(task->request, 201, job);
    } else {
        refuse(task, refusal);
    }
    free(post);
}

static void on_read(ViewerTask *task) {
    PostedJob *post = (PostedJob *)task;
    Refusal refusal = REFUSED_INVALID;
    if (!viewer_check_outcome(task)) {
        free(post);
    } else if (!post->job || !jobs_admit(post->api->jobs, post->job, &refusal, &task->error)) {
        refuse(task, refusal);
        free(post);
    } else {
        *task = (ViewerTask){.request = task->request, .work = write_files, .done = on_written};
        viewer_read_body(post->api->viewer, task);
    }
}

static PostedJob *post_new(const Api *api, HttpRequest *request, bool (*read)(ViewerTask *, History *)) {
    PostedJob *post = allocate(1, sizeof(PostedJob));
    *post = (PostedJob){{.request = request, .work = read, .done = on_read}, .api = api};
    return post;
}

void api_post_scenario(void *api, HttpRequest *request) {
    viewer_read_body(((const Api *)api)->viewer, &post_new(api, request, read_scenario_job)->task);
}

// A small body can describe thousands of combinations, which are all checked. So it always goes to the thread.
void api_post_sweep(void *api, HttpRequest *request) {
    viewer_submit(((const Api *)api)->viewer, &post_new(api, request, read_sweep)->task);
}
