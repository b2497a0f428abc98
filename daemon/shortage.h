// What the whole pool, busy robots included, can offer a queued job.
#ifndef ASKEW_SHORTAGE_H
#define ASKEW_SHORTAGE_H

#include "daemon/job.h"
#include "daemon/own_robots.h"

// Valid as long as a Pool is.
typedef struct {
    Hub *hub;
    OwnRobots *own;
    Pool all;
    Pool unheld; // without the robots of manual runs, which may never be given back
} Supply;

Supply supply_of(Hub *hub, OwnRobots *own);
void supply_free(Supply *supply);

// Sets the job's `missing`, `shortage` and `best_penalty`, and has the daemon start the robots that it needs.
void shortage_assess(const Supply *supply, Job *job);

#endif
