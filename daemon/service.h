// The daemon's life: it opens its sockets, starts its robots, serves until a signal comes, and leaves nothing behind.
#ifndef ASKEW_SERVICE_H
#define ASKEW_SERVICE_H

#include "daemon/jobs.h"
#include "platform/http/address.h"

// The lists end with NULL. All has been checked.
typedef struct {
    const char **urls;
    HttpAddress http;
    const char **allowed_hosts;
    const char *data;
    int robots, most_robots; // of its own
    JobLimits limits;
    Scenario *first_run;       // or NULL
    const CancelToken *cancel; // the daemon serves until this is cancelled
} ServiceSetup;

// Gives the exit code.
int service_run(const ServiceSetup *setup, Error *error);

#endif
