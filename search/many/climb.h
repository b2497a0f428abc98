// The search that climbs on a margin: it plays short trials, and changes the best of them a little at a time.
#ifndef ASKEW_MANY_CLIMB_H
#define ASKEW_MANY_CLIMB_H

#include "search/many/job.h"

// Fails only as the oracle does.
bool climb_run(SearchJob *job, Aim aim);

#endif
