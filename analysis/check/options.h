// How a scenario is to be checked.
#ifndef ASKEW_ANALYSIS_CHECK_OPTIONS_H
#define ASKEW_ANALYSIS_CHECK_OPTIONS_H

#include "base/json.h"
#include "proto/oracle.h"
#include "search/many/space.h"

// {0} checks the scenario's built-in algorithm at depth 1. The options borrow what they point to.
typedef struct {
    int depth;            // 1 to MAX_DEPTH; 0 counts as 1
    bool is_quick;        // run only the cheap part of depth 1, so that a survival means little
    uint64_t deadline_ns; // from time_limit_deadline; 0 for no time limit. Several checks may share one
    int jobs;             // the maximum number of threads; 0 for one on each core
    bool has_starts;      // if not, the model's usual starts are tried
    Starts starts;        // all but STARTS_ANY need the search for many robots, even for two

    // These let the notes tell the user's choice from a default.
    bool user_set_lights, user_set_phi;

    const char *exec;               // a controller's command
    Oracle oracle;                  // if it has `ask`, it answers instead. Only the calling thread asks it
    void (*restart)(void *context); // restarts the controller behind that oracle; may be NULL
    Progress progress;              // is reported on the calling thread. Its token cancels the check
} CheckOptions;

// Sets `user_set_lights` and `user_set_phi` if the scenario's JSON has those settings.
void check_options_note_document(CheckOptions *options, const cJSON *document);

static inline int check_depth(const CheckOptions *options) {
    return options->depth ? options->depth : 1;
}

// Whether a user's program answers. Unlike a built-in algorithm, it may have a memory or use random numbers.
static inline bool check_asks_controller(const CheckOptions *options) {
    return options->exec || options->oracle.ask;
}

// Whether the options' token is cancelled, which leaves a check without a verdict. If so, it sets the error.
bool check_was_cancelled(const CheckOptions *options, Error *error);

// Reads a number of seconds above 0.
bool time_limit_parse(const char *text, double *seconds, Error *error);
// The deadline that lies this many seconds from now. 0 seconds stand for no limit, and return 0.
uint64_t time_limit_deadline(double seconds);
// A child of the options' token that is also cancelled at their deadline.
CancelToken time_limit_token(const CheckOptions *options);

#endif
