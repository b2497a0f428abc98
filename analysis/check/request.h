// What a command line asks to have checked.
#ifndef ASKEW_CHECK_REQUEST_H
#define ASKEW_CHECK_REQUEST_H

#include "analysis/check/check.h"
#include "analysis/check/deadline.h"
#include "base/options.h"

extern const Option DEPTH_OPTIONS[];

typedef struct {
    const cJSON *document; // the scenario, which the flags override
    Arguments arguments;   // owned
    CheckOptions options;
    Deadline deadline; // for all its checks together
} CheckRequest;

// Free the arguments even after a failure.
bool check_request_init(CheckRequest *request, const cJSON *document, const Arguments *arguments, Error *error);

// The request's scenario, with this phi unless it is NAN.
bool check_request_model(CheckRequest *request, double phi, Scenario *model, Error *error);

// check_run on that scenario, with progress on the terminal.
int check_request_run(CheckRequest *request, double phi, bool glance, Check *check, Error *error);

#endif
