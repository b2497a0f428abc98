// A check or a proof, as an HTTP request asks for it. It knows nothing of threads or the queue.
#ifndef ASKEW_DAEMON_ANALYSIS_H
#define ASKEW_DAEMON_ANALYSIS_H

#include "analysis/prove/attempt.h"
#include "daemon/job_key.h"
#include "platform/http/http.h"
#include "proto/scenario.h"

// The query parameters of each kind of job. They are named like the command's flags. Each list ends with NULL.
extern const char *const *const ANALYSIS_PARAMETERS[];

typedef struct {
    JobKind kind;
    CheckOptions options; // a proof uses only the depth and the progress
    double time_limit_s;  // counted from the start of analysis_run; 0 for none
    bool has_range;
    PhiRange range;
    bool needs_robot;       // a robot of the pool answers, and not a built-in algorithm
    RobotSpec robot;        // what that robot must be like
    char label[NAME_BYTES]; // the controller label of the robot that was assigned, for the counterexample
} Analysis;

// Starts as {0}.
typedef struct {
    Text summary;     // as --json prints it
    Text story;       // as the command prints it for people
    Text certificate; // of a proof
} AnalysisResult;

// Reads the scenario's JSON and the request's query parameters, and refuses what no check or proof covers. There is a
// model to free only after success.
bool analysis_read(Analysis *analysis, JobKind kind, const cJSON *document, const HttpRequest *request, Scenario *model,
                   Error *error);

// Takes long, and any thread may call it. Returns false if there is no verdict.
bool analysis_run(const Analysis *analysis, const Scenario *model, AnalysisResult *result, Error *error);

#endif
