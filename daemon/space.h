// Whether the data folder has room: on its disk, and within its own limit.
#ifndef ASKEW_SPACE_H
#define ASKEW_SPACE_H

#include "base/cancel.h"
#include "base/error.h"
#include "platform/timer.h"

typedef struct {
    const char *path; // borrowed
    int64_t most_bytes;
    int64_t used_bytes; // as last measured, with what was added since
    bool is_in_doubt;   // a write may have failed, and none has been tried since

    // Users delete folders by hand, so a thread measures them now and then.
    uv_loop_t *loop;
    Timer *due;
    uv_work_t work;
    bool is_measuring;
    CancelToken cancel; // ends a measurement early
    int64_t used_before, measured_bytes;
    uint64_t began_ms;
} DiskSpace;

void space_open(DiskSpace *space, uv_loop_t *loop, const char *path, int64_t most_bytes);
// Call it from outside the loop. Takes a space that is still {0}.
void space_close(DiskSpace *space);

// Counts bytes that are written, or with a negative count removed. Fails once the folder is beyond its limit.
bool space_use(DiskSpace *space, int64_t bytes, Error *error);
// Whether another job may begin. If not, the error says why and what to do.
bool space_check(DiskSpace *space, Error *error);

#endif
