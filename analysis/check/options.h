// How a scenario is to be checked.
#ifndef ASKEW_CHECK_OPTIONS_H
#define ASKEW_CHECK_OPTIONS_H

#include "analysis/check/many_options.h"
#include "proto/oracle.h"
#include "runtime/controller/controller.h"

// {0} checks the scenario's built-in algorithm at depth 1. It borrows what it points to.
typedef struct {
    int depth;                        // 1 to MAX_DEPTH; 0 counts as 1
    bool glance;                      // only the cheap part of depth 1, so a survival means little
    double time_limit_s;              // 0 for none
    int jobs;                         // the most threads; 0 for one on each core
    bool gives_lights, gives_compass; // the user did, so the notes can tell a choice from a default
    const char *exec;                 // a controller's command
    Oracle oracle;                    // answers instead, if it has `ask`. Only the calling thread asks it
    void (*restart)(void *context);   // of what answers for that oracle; may be NULL
    Progress progress;                // called from the calling thread
    ManyOptions many;
} CheckOptions;

// A user's program answers, which may have a memory or toss coins.
static inline bool check_asks_controller(const CheckOptions *options) {
    return options->exec || options->oracle.ask;
}

// `own` is the one that runs `exec`.
static inline void check_restart_controller(const CheckOptions *options, Controller *own) {
    controller_stop(own);
    if (options->restart) {
        options->restart(options->oracle.context);
    }
}

#endif
