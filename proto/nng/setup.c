#include "proto/nng/setup.h"

#include <nng/nng.h>
#include <sched.h>
#include <stdlib.h>

bool set_up_nng(Error *error) {
    if (strtol(nng_version() + sizeof "1." - 1, NULL, 10) < NNG_MINOR_VERSION) {
        return FAIL(error, "this build needs nng 1.%d, and has loaded %s", NNG_MINOR_VERSION, nng_version());
    }
#if NNG_MINOR_VERSION >= 8 // By default nng starts threads for each core, too many for a thousand robots.
    nng_init_set_parameter(NNG_INIT_NUM_TASK_THREADS, 2);
    nng_init_set_parameter(NNG_INIT_NUM_EXPIRE_THREADS, 1);
#endif
    // A message passes through several threads, each of which wakes the next. Under SCHED_BATCH a woken thread does not
    // preempt the one that still holds its lock. That saves nearly half the context switches of a round trip.
    if (sched_getscheduler(0) == SCHED_OTHER) {
        sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});
    }
    return true;
}
