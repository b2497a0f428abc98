#include "view/web/viewer.h"

#include "platform/background.h"

#include <assert.h>
#include <malloc.h>
#include <string.h>

void viewer_open_file(Viewer *viewer, uv_loop_t *loop, History *file) {
    *viewer = (Viewer){.loop = loop, .file = file};
    STAILQ_INIT(&viewer->waiting);
}

void viewer_open_runs(Viewer *viewer, uv_loop_t *loop, LocateTrace *locate, void *context, const char *folder) {
    *viewer = (Viewer){.loop = loop, .locate = locate, .context = context, .cache.folder = folder};
    STAILQ_INIT(&viewer->waiting);
}

void viewer_expire_histories(Viewer *viewer) {
    viewer->expiry_is_due = viewer->working != NULL;
    if (!viewer->working) {
        history_cache_expire(&viewer->cache);
    }
}

static void work(void *context) {
    Viewer *viewer = context;
    ViewerTask *task = viewer->working;
    if (!task->id) {
        task->outcome = task->work(task, NULL) ? TASK_WORKED : TASK_UNFINISHED;
        malloc_trim(0); // a large body may have been parsed into millions of small allocations
        return;
    }
    History *history = viewer->file ? viewer->file : history_cache_get(&viewer->cache, viewer->path.data, &task->error);
    task->outcome = !history ? TASK_BAD_TRACE : task->work(task, history) ? TASK_WORKED : TASK_UNFINISHED;
}

static void start_next(Viewer *viewer);

static void on_worked(void *context) {
    Viewer *viewer = context;
    ViewerTask *task = viewer->working;
    assert(task);
    viewer->working = NULL;
    if (viewer->expiry_is_due) {
        viewer_expire_histories(viewer);
    }
    if (task->outcome == TASK_UNFINISHED) {
        STAILQ_INSERT_TAIL(&viewer->waiting, task, siblings);
    } else {
        task->done(task);
    }
    start_next(viewer);
}

static bool find_trace(Viewer *viewer, const char *id) {
    text_clear(&viewer->path);
    return viewer->file ? strcmp(id, FILE_RUN_ID) == 0 : viewer->locate(viewer->context, id, &viewer->path);
}

static bool start(Viewer *viewer, ViewerTask *task) {
    assert(!viewer->working);
    task->outcome = TASK_REFUSED;
    if (viewer->is_closing) {
        return FAIL(&task->error, "askew is shutting down");
    }
    if (task->request && task->has_waited && http_client_has_left(task->request)) {
        return FAIL(&task->error, "the connection was closed while the request waited");
    }
    task->has_waited = true;
    if (task->id && !find_trace(viewer, task->id)) {
        task->outcome = TASK_NO_TRACE;
        return FAIL(&task->error, "there is no trace of a run \"%s\"", excerpt(task->id).text);
    }
    viewer->working = task;
    bool has_started = background_start(viewer->loop, work, on_worked, viewer, &task->error);
    if (!has_started) {
        viewer->working = NULL;
    }
    return has_started;
}

static void start_next(Viewer *viewer) {
    for (ViewerTask *task; !viewer->working && (task = STAILQ_FIRST(&viewer->waiting));) {
        STAILQ_REMOVE_HEAD(&viewer->waiting, siblings);
        if (!start(viewer, task)) {
            task->done(task);
        }
    }
}

void viewer_submit(Viewer *viewer, ViewerTask *task) {
    assert(task->work && task->done && task != viewer->working);
    task->has_waited = viewer->working != NULL;
    STAILQ_INSERT_TAIL(&viewer->waiting, task, siblings);
    start_next(viewer);
}

void viewer_read_body(Viewer *viewer, ViewerTask *task) {
    assert(task->request && !task->id);
    if (http_body(task->request)->length > HTTP_SMALL_BODY_BYTES) {
        viewer_submit(viewer, task);
        return;
    }
    task->outcome = TASK_WORKED;
    task->work(task, NULL);
    task->done(task);
}

bool viewer_check_outcome(const ViewerTask *task) {
    static const unsigned statuses[] = {[TASK_NO_TRACE] = 404, [TASK_BAD_TRACE] = 422, [TASK_REFUSED] = 503};
    assert(task->outcome != TASK_UNFINISHED);
    if (task->outcome != TASK_WORKED) {
        http_reply_error(task->request, statuses[task->outcome], "%s", task->error.text);
    }
    return task->outcome == TASK_WORKED;
}

void viewer_close(Viewer *viewer) {
    viewer->is_closing = true;
    while (viewer->working) {
        uv_run(viewer->loop, UV_RUN_ONCE);
    }
    assert(STAILQ_EMPTY(&viewer->waiting));
    history_cache_clear(&viewer->cache);
    text_free(&viewer->path);
}

bool viewer_load_briefly(History *history) {
    uint64_t deadline = uv_hrtime() + VIEWER_TASK_NS;
    bool at_end;
    while (!(at_end = history_load(history)) && uv_hrtime() < deadline) {
    }
    return at_end;
}
