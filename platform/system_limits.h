// The system's limits on open files and processes.
#ifndef ASKEW_SYSTEM_LIMITS_H
#define ASKEW_SYSTEM_LIMITS_H

#include "base/error.h"

#include <sys/resource.h>

// Raises a soft limit to the hard one, and gives the limit that then holds.
rlim_t system_raise_limit(unsigned resource);

// Raises the limits, and says which is too low for this many robots.
bool system_allows(int connections, int processes, Error *error);

// The cores that this process may use.
int system_core_count(void);

#endif
