// A job of the daemon that checks or proves. It runs on a thread of its own, so that it does not block the event loop.
#ifndef ASKEW_DAEMON_ANALYSIS_JOB_H
#define ASKEW_DAEMON_ANALYSIS_JOB_H

#include "daemon/job.h"
#include "platform/http/http.h"

// `document` is the request's body. Returns NULL, with an error, if it or a query parameter is refused.
Job *analysis_job_new(JobKind kind, const cJSON *document, const HttpRequest *request, Error *error);

#endif
