// The routes of the daemon. docs/openapi.json describes them.
#ifndef ASKEW_DAEMON_API_H
#define ASKEW_DAEMON_API_H

#include "daemon/jobs.h"
#include "platform/http/http.h"
#include "view/web/viewer.h"

typedef struct {
    Jobs *jobs;
    HttpServer *server;
    Viewer *viewer;
    JobKind kind; // the kind of job that the routes handle
} Api;

// The context of each of these tables is an Api.
extern const HttpRoute STATUS_ROUTES[];
extern const HttpRoute DESCRIPTION_ROUTES[];
extern const HttpRoute *const JOB_ROUTES[]; // by kind
extern const HttpRoute SWEEP_RESULT_ROUTES[];
extern const HttpRoute TRACE_ROUTES[];
extern const HttpRoute FAULT_ROUTES[];
extern const HttpRoute STEP_ROUTES[];
extern const HttpRoute STATE_ROUTES[];

// The job that a request's path names. `job` is NULL once it has ended.
typedef struct {
    JobKey key;
    JobStatus status;
    Job *job;
} NamedJob;

// Returns false, after replying 404, if there is no such job.
bool api_find_job(const Api *api, HttpRequest *request, NamedJob *named);
// Returns NULL, after replying with an error, unless the job is a run in progress.
Job *api_find_running(const Api *api, HttpRequest *request);

void api_reply_with_job(HttpRequest *request, unsigned status, const Job *job);

// Handlers that have files of their own.
void api_post_scenario(void *api, HttpRequest *request);
void api_post_sweep(void *api, HttpRequest *request);
void api_list_jobs(void *api, HttpRequest *request);

#endif
