// A check or a proof, as a request asks for it. It knows nothing of threads or the queue.
#ifndef ASKEW_ANALYSIS_H
#define ASKEW_ANALYSIS_H

#include "analysis/prove/attempt.h"
#include "base/options.h"
#include "daemon/job_key.h"
#include "proto/scenario.h"

// The query parameters of each kind, which are named like the command's flags. Each list ends with NULL.
extern const char *const *const ANALYSIS_PARAMETERS[];

typedef struct {
    JobKind kind;
    CheckOptions options; // a proof uses only the depth and the progress
    bool has_range;
    PhiRange range;
    bool questions_robot;
    RobotSpec robot;        // that it asks for
    char label[NAME_BYTES]; // of the one that it got, for the counterexample
} Analysis;

// Starts as {0}.
typedef struct {
    Text summary;     // as --json prints it
    Text story;       // as the command prints it for people
    Text certificate; // of a proof
} AnalysisResult;

// Reads the scenario and the parameters, and refuses what no check or proof covers. Only success leaves a model.
bool analysis_read(Analysis *analysis, JobKind kind, const cJSON *document, const Arguments *parameters,
                   Scenario *model, Error *error);

// Takes long, and any thread may call it.
bool analysis_run(const Analysis *analysis, const Scenario *model, AnalysisResult *result, Error *error);

#endif
