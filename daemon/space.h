// Tracks whether the data folder has space left, both on its disk and within its own size limit.
#ifndef ASKEW_DAEMON_SPACE_H
#define ASKEW_DAEMON_SPACE_H

#include "base/cancel.h"
#include "base/error.h"
#include "platform/timer.h"

typedef struct {
    const char *path; // borrowed
    int64_t max_bytes;
    int64_t used_bytes;    // the last measurement, plus what has been written since
    bool needs_write_test; // a write may have failed, and no test write has succeeded since

    // Users delete folders by hand, so a thread measures the data folder from time to time.
    uv_loop_t *loop;
    Timer *due;
    uv_work_t work;
    bool is_measuring;
    CancelToken cancel; // ends a measurement early
    int64_t used_before, measured_bytes;
    uint64_t began_ms;
} DiskSpace;

void space_open(DiskSpace *space, uv_loop_t *loop, const char *path, int64_t max_bytes);
// Call it from outside the loop. It accepts a DiskSpace that is still {0}.
void space_close(DiskSpace *space);

// Counts bytes that are written, or with a negative count removed. Fails once the folder is beyond its limit.
bool space_use(DiskSpace *space, int64_t bytes, Error *error);
// Fails if a file of this size would leave no room for other jobs. `what` names it in the error.
bool space_has_room_for(const DiskSpace *space, int64_t bytes, const char *what, Error *error);
// Returns whether another job may start. If not, the error says why and what to do.
bool space_check(DiskSpace *space, Error *error);

#endif
