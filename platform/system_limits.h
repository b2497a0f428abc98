// The system's limits on open files and processes.
#ifndef ASKEW_PLATFORM_SYSTEM_LIMITS_H
#define ASKEW_PLATFORM_SYSTEM_LIMITS_H

#include "base/error.h"

#include <sys/resource.h>

// Raises a soft limit to the hard one, and returns the limit that then holds.
rlim_t system_raise_limit(unsigned resource);

// Raises the limits on open files and processes. Fails, and names the limit, if one is too low for this many robots.
bool system_allows(int connections, int processes, Error *error);

// Raises the same limits. Returns how many runs with this many robots each fit into half of them, and at least 1.
int system_runs_allowed(int robots);

// Returns the number of cores that this process may use.
int system_core_count(void);

#endif
