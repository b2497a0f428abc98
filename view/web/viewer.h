// The queue of work for the page, and the histories that the work uses. Loading, seeking and drawing can take seconds,
// and so can parsing a large scenario. So they run in a thread, one task at a time, and delay neither runs nor other
// requests.
#ifndef ASKEW_VIEW_WEB_VIEWER_H
#define ASKEW_VIEW_WEB_VIEWER_H

#include "platform/http/http.h"
#include "view/history/cache.h"

#include <sys/queue.h>
#include <uv.h>

// The id under which the page finds the one file of `askew view`.
#define FILE_RUN_ID "file"

// About how long one task works on a long trace.
enum { VIEWER_TASK_NS = 20000000 };

typedef enum { TASK_WORKED, TASK_UNFINISHED, TASK_NO_TRACE, TASK_BAD_TRACE, TASK_REFUSED } TaskOutcome;

// Set the first four fields.
typedef struct ViewerTask {
    HttpRequest *request; // may be NULL. If its client leaves while the task is queued, the task is refused
    const char *id;       // the run's id, borrowed. If it is NULL, `work` gets no history
    bool (*work)(struct ViewerTask *task, History *history); // runs in the thread; false queues the task again
    void (*done)(struct ViewerTask *task);                   // runs on the loop after any outcome; may free the task
    bool has_waited;
    TaskOutcome outcome;
    Error error; // set unless the outcome is TASK_WORKED
    STAILQ_ENTRY(ViewerTask) siblings;
} ViewerTask;

// Appends the path of a run's trace. Returns false if the run has none.
typedef bool LocateTrace(void *context, const char *id, Text *path);

// Must not be moved in memory.
typedef struct {
    uv_loop_t *loop;
    History *file; // borrowed, or NULL in a daemon
    LocateTrace *locate;
    void *context;
    HistoryCache cache;
    STAILQ_HEAD(, ViewerTask) waiting;
    ViewerTask *working; // while this is set, only the thread may touch the histories
    Text path;           // of the trace that `working` needs
    bool expiry_is_due, is_closing;
} Viewer;

void viewer_open_file(Viewer *viewer, uv_loop_t *loop, History *file);
// The folder is for history_bound_memory.
void viewer_open_runs(Viewer *viewer, uv_loop_t *loop, LocateTrace *locate, void *context, const char *folder);
// Runs the loop until the current task is done, and refuses all others. Call it from outside the loop. It accepts a
// Viewer that is still {0}.
void viewer_close(Viewer *viewer);

// `done` may be called before this returns.
void viewer_submit(Viewer *viewer, ViewerTask *task);
// Like viewer_submit, for a task that needs no history and reads its request's body. If the body is small, the task
// runs at once, without the thread.
void viewer_read_body(Viewer *viewer, ViewerTask *task);
// For a task's work. A long trace is loaded over several tasks, so that other users' requests get their turn. Returns
// true if it has reached the current end of the trace.
bool viewer_load_briefly(History *history);
// Returns true if the task has done its work. Otherwise it replies with the error.
bool viewer_check_outcome(const ViewerTask *task);
// Calls history_cache_expire, at once or when the current task is done.
void viewer_expire_histories(Viewer *viewer);

#endif
