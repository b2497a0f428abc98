#include "platform/system_limits.h"

#include <limits.h>
#include <sched.h>
#include <unistd.h>

// A robot has about 12 threads.
enum { SPARE_DESCRIPTORS = 24, MIN_THREADS_PER_ROBOT = 12 };

rlim_t system_raise_limit(unsigned resource) {
    struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(resource, &limit);
    struct rlimit raised = {limit.rlim_max, limit.rlim_max};
    return setrlimit(resource, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

int system_core_count(void) {
    cpu_set_t allowed;
    long count =
        sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (int)count : 1;
}

bool system_allows(int connections, int processes, Error *error) {
    rlim_t descriptors = system_raise_limit(RLIMIT_NOFILE);
    rlim_t threads = system_raise_limit(RLIMIT_NPROC);
    if (descriptors < (rlim_t)connections + SPARE_DESCRIPTORS) {
        return FAIL(error,
                    "%d robots need %d file descriptors, and the limit on open files is %llu; raise it (ulimit -n)",
                    connections, connections + SPARE_DESCRIPTORS, (unsigned long long)descriptors);
    }
    return geteuid() == 0 || threads >= (rlim_t)(processes + 1) * MIN_THREADS_PER_ROBOT ||
           FAIL(error, "%d robots need over %d threads, and the limit on processes is %llu; raise it (ulimit -u)",
                processes, (processes + 1) * MIN_THREADS_PER_ROBOT, (unsigned long long)threads);
}

int system_runs_allowed(int robots) {
    rlim_t by_files = system_raise_limit(RLIMIT_NOFILE) / ((rlim_t)robots + SPARE_DESCRIPTORS);
    rlim_t by_threads = system_raise_limit(RLIMIT_NPROC) / ((rlim_t)(robots + 1) * MIN_THREADS_PER_ROBOT);
    rlim_t runs = (by_files < by_threads ? by_files : by_threads) / 2;
    return runs < 1 ? 1 : runs > INT_MAX ? INT_MAX : (int)runs;
}
