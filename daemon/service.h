// The daemon as a whole: it opens its sockets, starts its robots, serves until it is cancelled, and then shuts down
// cleanly.
#ifndef ASKEW_DAEMON_SERVICE_H
#define ASKEW_DAEMON_SERVICE_H

#include "daemon/jobs.h"
#include "platform/http/address.h"

// The lists end with NULL. The caller has validated every value.
typedef struct {
    const char **urls;
    HttpAddress http;
    const char **allowed_hosts;
    const char *data;
    int robots, max_robots; // how many robots it starts at first, and at most
    JobLimits limits;
    Scenario *first_run;       // or NULL
    const CancelToken *cancel; // the daemon serves until this is cancelled
} ServiceSetup;

// Returns the exit code.
int service_run(const ServiceSetup *setup, Error *error);

#endif
