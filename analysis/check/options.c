#include "analysis/check/options.h"

#include "base/fields.h"

#include <uv.h>

// A longer limit is cut to this, so that the deadline fits in 64 bits.
#define MAX_TIME_LIMIT_S 1e9

void check_options_note_document(CheckOptions *options, const cJSON *document) {
    const cJSON *robot;
    cJSON_ArrayForEach(robot, json_get(document, "robots")) {
        if (json_get(robot, "light")) {
            options->user_set_lights = true;
        }
    }
    if (json_get(json_get(document, "compass"), "phi") || json_get(json_get(document, "algorithm"), "phi")) {
        options->user_set_phi = true;
    }
}

bool check_was_cancelled(const CheckOptions *options, Error *error) {
    CancelReason reason = cancel_reason(options->progress.cancel);
    if (reason != CANCEL_NONE) {
        error_set(error, reason == CANCEL_SIGNAL ? "interrupted before a verdict" : "the check was cancelled");
    }
    return reason != CANCEL_NONE;
}

bool time_limit_parse(const char *text, double *seconds, Error *error) {
    const cJSON item = {.type = cJSON_String, .valuestring = (char *)text};
    return read_positive(&item, seconds, error);
}

uint64_t time_limit_deadline(double seconds) {
    return seconds > 0 ? uv_hrtime() + (uint64_t)(fmin(seconds, MAX_TIME_LIMIT_S) * 1e9) : 0;
}

CancelToken time_limit_token(const CheckOptions *options) {
    return (CancelToken){.parent = options->progress.cancel,
                         .now_ns = options->deadline_ns ? uv_hrtime : NULL,
                         .deadline_ns = options->deadline_ns};
}
