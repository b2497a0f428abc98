// The HTTP routes of runs, checks, proofs and sweeps, with the handlers that fetch, cancel and remove them.
#include "base/json_writer.h"
#include "base/memory.h"
#include "daemon/api.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static JobKey key_of(const Api *api, const HttpRequest *request) {
    return (JobKey){api->kind, job_number(http_parameter(request))};
}

static void reply_unknown(const Api *api, HttpRequest *request) {
    http_reply_error(request, 404, "there is no %s \"%s\"", JOB_KINDS[api->kind].noun,
                     excerpt(http_parameter(request)).text);
}

bool api_find_job(const Api *api, HttpRequest *request, NamedJob *named) {
    named->key = key_of(api, request);
    named->job = jobs_find(api->jobs, named->key);
    if (named->job) {
        named->status = named->job->status;
        return true;
    }
    cJSON *record = record_load(&api->jobs->store, named->key, &named->status);
    if (!record) {
        reply_unknown(api, request);
        return false;
    }
    cJSON_Delete(record);
    return true;
}

Job *api_find_running(const Api *api, HttpRequest *request) {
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

void api_reply_with_job(HttpRequest *request, unsigned status, const Job *job) {
    Text body = {0};
    job_describe(job, false, &body);
    text_add(&body, "\n");
    http_reply_text(request, status, HTTP_JSON, &body);
}

// Writes the record of a live or a stored job. Returns false if there is none.
static bool describe_job(Jobs *jobs, JobKey key, Text *out) {
    const Job *job = jobs_find(jobs, key);
    if (job) {
        job_describe(job, false, out);
        return true;
    }
    cJSON *record = record_load(&jobs->store, key, &(JobStatus){JOB_QUEUED});
    if (!record) {
        return false;
    }
    json_write(record, out);
    cJSON_Delete(record);
    return true;
}

static void get_job(void *context, HttpRequest *request) {
    const Api *api = context;
    Text body = {0};
    if (describe_job(api->jobs, key_of(api, request), &body)) {
        text_add(&body, "\n");
        http_reply_text(request, 200, HTTP_JSON, &body);
    } else {
        reply_unknown(api, request);
    }
}

static void reply_ended(HttpRequest *request, JobKind kind, JobStatus status) {
    http_reply_error(request, 409, "the %s has ended: it is %s", JOB_KINDS[kind].noun, JOB_STATUS_NAMES[status]);
}

// The reply waits for the job's end, so that whoever reads it finds the robots free and the files complete.
typedef struct {
    Watcher watcher;
    HttpRequest *request;
} PendingCancellation;

static void on_cancelled(void *context, const Job *job) {
    PendingCancellation *cancellation = context;
    if (job->status == JOB_CANCELLED) {
        api_reply_with_job(cancellation->request, 200, job);
    } else {
        reply_ended(cancellation->request, job->key.kind, job->status);
    }
    free(cancellation);
}

static void cancel_job(void *context, HttpRequest *request) {
    NamedJob named;
    if (!api_find_job(context, request, &named)) {
        return;
    }
    if (named.job) {
        PendingCancellation *cancellation = allocate(1, sizeof(PendingCancellation));
        *cancellation = (PendingCancellation){{.context = cancellation, .on_end = on_cancelled}, request};
        job_watch(named.job, &cancellation->watcher);
        job_stop(named.job, JOB_CANCELLED, "cancelled on request");
    } else if (named.status == JOB_CANCELLED) {
        get_job(context, request);
    } else {
        reply_ended(request, named.key.kind, named.status);
    }
}

static void remove_job(void *context, HttpRequest *request) {
    const Api *api = context;
    NamedJob named;
    Error error;
    if (!api_find_job(api, request, &named)) {
        return;
    }
    if (named.job) {
        http_reply_error(request, 409, "the %s is %s; cancel it first", JOB_KINDS[api->kind].noun,
                         JOB_STATUS_NAMES[named.status]);
    } else if (store_remove(&api->jobs->store, named.key, &error)) {
        viewer_expire_histories(api->viewer);
        Text body = {0};
        json_open_object(&body);
        json_close_object(&body);
        text_add(&body, "\n");
        http_reply_text(request, 200, HTTP_JSON, &body);
    } else {
        http_reply_error(request, 500, "%s", error.text);
    }
}

static void reply_with_file(const Api *api, HttpRequest *request, const char *file) {
    NamedJob named;
    if (!api_find_job(api, request, &named)) {
        return;
    }
    int descriptor = store_open_file(&api->jobs->store, named.key, file, O_RDONLY);
    if (descriptor >= 0) {
        http_reply_file(request, HTTP_JSON, descriptor, (uint64_t)lseek(descriptor, 0, SEEK_END));
    } else {
        http_reply_error(request, 404, "the %s has no %s", JOB_KINDS[api->kind].noun, file);
    }
}

static void get_scenario(void *context, HttpRequest *request) {
    reply_with_file(context, request, SCENARIO_FILE);
}

static void get_request(void *context, HttpRequest *request) {
    reply_with_file(context, request, REQUEST_FILE);
}

static void get_certificate(void *context, HttpRequest *request) {
    reply_with_file(context, request, CERTIFICATE_FILE);
}

// clang-format off
#define COMMON_ROUTES(root) \
    {.method = "GET", .path = "" root, .handle = api_list_jobs}, \
    {.method = "GET", .path = root "/{id}", .handle = get_job}, \
    {.method = "DELETE", .path = root "/{id}", .handle = cancel_job}, \
    {.method = "DELETE", .path = root "/{id}/files", .handle = remove_job}
#define SCENARIO_ROUTES(root) \
    {.method = "POST", .path = "" root, .handle = api_post_scenario, .takes_query = true, .body_limit = MAX_SCENARIO_BYTES}, \
    COMMON_ROUTES(root), \
    {.method = "GET", .path = root "/{id}/scenario", .handle = get_scenario}
// clang-format on

static const HttpRoute RUN_ROUTES[] = {SCENARIO_ROUTES("/api/runs"), {0}};
static const HttpRoute CHECK_ROUTES[] = {SCENARIO_ROUTES("/api/checks"), {0}};
static const HttpRoute PROOF_ROUTES[] = {
    SCENARIO_ROUTES("/api/proofs"),
    {.method = "GET", .path = "/api/proofs/{id}/certificate", .handle = get_certificate},
    {0}};
// Every row repeats the scenario, so a sweep's body has the small limit.
static const HttpRoute SWEEP_ROUTES[] = {{.method = "POST", .path = "/api/sweeps", .handle = api_post_sweep},
                                         COMMON_ROUTES("/api/sweeps"),
                                         {.method = "GET", .path = "/api/sweeps/{id}/request", .handle = get_request},
                                         {0}};

const HttpRoute *const JOB_ROUTES[] = {
    [JOB_RUN] = RUN_ROUTES, [JOB_CHECK] = CHECK_ROUTES, [JOB_PROOF] = PROOF_ROUTES, [JOB_SWEEP] = SWEEP_ROUTES};
