// The flags that `askew check`, `prove` and `table` share, turned into the typed values that analysis/ takes.
#ifndef ASKEW_CLI_CHECK_FLAGS_H
#define ASKEW_CLI_CHECK_FLAGS_H

#include "analysis/check/options.h"
#include "analysis/check/phi_range.h"
#include "base/options.h"

extern const Option DEPTH_OPTIONS[];

// What a command line asks to have checked.
typedef struct {
    const cJSON *document; // the scenario, which the flags override
    Arguments arguments;   // owned
    CheckOptions options;  // Ctrl-C cancels their token, and their time limit starts when the flags are read
} CheckRequest;

// Free the request even after a failure.
bool check_request_init(CheckRequest *request, const cJSON *document, const Arguments *arguments, Error *error);
void check_request_free(CheckRequest *request);

// Makes the request's scenario. Unless `phi` is NAN, it replaces the value of --phi.
bool check_request_model(const CheckRequest *request, double phi, Scenario *model, Error *error);
// The same function for a threshold search. It borrows the request.
ModelFactory check_request_factory(const CheckRequest *request);

// Whether --phi has the form LO:HI, which check_request_range then reads.
bool check_request_has_range(const CheckRequest *request);
bool check_request_range(const CheckRequest *request, PhiRange *range, Error *error);

// The exit code of a command whose check returned `code`. A check that a signal has cancelled returns EXIT_FAILED,
// and the command then exits with 128 + the signal.
int check_exit_code(int code);

#endif
