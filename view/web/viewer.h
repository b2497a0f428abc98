// The histories that a page may ask about. Reading, seeking and drawing can take seconds, and so can reading a large
// scenario. They are done in a thread, one task at a time, and hold up neither runs nor other requests.
#ifndef ASKEW_VIEWER_H
#define ASKEW_VIEWER_H

#include "platform/http/http.h"
#include "view/history/cache.h"

#include <sys/queue.h>
#include <uv.h>

// The id under which the page finds the one file of `askew view`.
#define FILE_RUN_ID "file"

typedef enum { TASK_WORKED, TASK_UNFINISHED, TASK_NO_TRACE, TASK_BAD_TRACE, TASK_REFUSED } TaskOutcome;

// Set the first four fields.
typedef struct ViewerTask {
    HttpRequest *request; // that waits for it, or NULL. If its client leaves while it waits, the task is refused
    const char *id;       // of the run; borrowed. With NULL the work gets no history
    bool (*work)(struct ViewerTask *task, History *history); // in the thread; false queues it again, behind the others
    void (*done)(struct ViewerTask *task);                   // on the loop, whatever the outcome; it may free the task
    bool has_waited;
    TaskOutcome outcome;
    Error error; // unless it has worked
    STAILQ_ENTRY(ViewerTask) siblings;
} ViewerTask;

// Gives the path of a run's trace, or is false where it has none.
typedef bool LocateTrace(void *context, const char *id, Text *path);

// Must not be moved in memory.
typedef struct {
    uv_loop_t *loop;
    History *file; // borrowed, or NULL in a daemon
    LocateTrace *locate;
    void *context;
    HistoryCache cache;
    STAILQ_HEAD(, ViewerTask) waiting;
    ViewerTask *working; // while there is one, the histories are the thread's
    Text path;           // of its trace
    bool sweep_is_due, is_closing;
} Viewer;

void viewer_open_file(Viewer *viewer, uv_loop_t *loop, History *file);
// The folder is for history_bound_memory.
void viewer_open_runs(Viewer *viewer, uv_loop_t *loop, LocateTrace *locate, void *context, const char *folder);
// Waits for the task in hand, running the loop, and refuses all others. Call it from outside the loop. Takes {0}.
void viewer_close(Viewer *viewer);

// `done` may come within this call.
void viewer_submit(Viewer *viewer, ViewerTask *task);
// For a task with no run that reads its request's body. Only a large one needs the thread.
void viewer_read_body(Viewer *viewer, ViewerTask *task);
// False after replying, where the task has not worked.
bool viewer_check_outcome(const ViewerTask *task);
// history_cache_sweep, now or once the task in hand is done.
void viewer_sweep(Viewer *viewer);

#endif
