// The routes of the daemon. docs/openapi.json describes them.
#ifndef ASKEW_API_H
#define ASKEW_API_H

#include "daemon/jobs.h"
#include "platform/http/http.h"
#include "view/web/viewer.h"

typedef struct {
    Jobs *jobs;
    HttpServer *server;
    Viewer *viewer;
    JobKind kind; // that the routes speak of
} Api;

// The context of each is an Api.
extern const HttpRoute STATUS_ROUTES[];
extern const HttpRoute *const JOB_ROUTES[]; // by kind
extern const HttpRoute TRACE_ROUTES[];
extern const HttpRoute STEERING_ROUTES[];

// The job that a request's path names. `job` is NULL once it has ended.
typedef struct {
    JobKey key;
    JobStatus status;
    Job *job;
} NamedJob;

// False after replying 404.
bool api_find_job(const Api *api, HttpRequest *request, NamedJob *named);

#endif
