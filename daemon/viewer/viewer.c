#include "daemon/viewer/viewer.h"

#include "daemon/system/background.h"

#include <string.h>

void viewer_open_file(Viewer *viewer, uv_loop_t *loop, History *file) {
    *viewer = (Viewer){.loop = loop, .file = file};
    STAILQ_INIT(&viewer->waiting);
}

void viewer_open_runs(Viewer *viewer, uv_loop_t *loop, LocateTrace *locate, void *context, const char *folder) {
    *viewer = (Viewer){.loop = loop, .locate = locate, .context = context, .cache.folder = folder};
    STAILQ_INIT(&viewer->waiting);
}

void viewer_sweep(Viewer *viewer) {
    viewer->sweep_is_due = viewer->working != NULL;
    if (!viewer->working) {
        history_cache_sweep(&viewer->cache);
    }
}

static void work(void *context) {
    Viewer *viewer = context;
    ViewerTask *task = viewer->working;
    History *history = viewer->file ? viewer->file : history_cache_get(&viewer->cache, viewer->path.data, &task->error);
    task->outcome = history ? TASK_WORKED : TASK_BAD_TRACE;
    if (history) {
        task->work(task, history);
    }
}

static void start_next(Viewer *viewer);

static void on_worked(void *context) {
    Viewer *viewer = context;
    ViewerTask *task = viewer->working;
    viewer->working = NULL;
    if (viewer->sweep_is_due) {
        viewer_sweep(viewer);
    }
    task->done(task);
    start_next(viewer);
}

static bool start(Viewer *viewer, ViewerTask *task) {
    task->outcome = TASK_REFUSED;
    if (viewer->is_closing) {
        return FAIL(&task->error, "askew is shutting down");
    }
    text_clear(&viewer->path);
    if (viewer->file ? strcmp(task->id, FILE_RUN_ID) != 0 : !viewer->locate(viewer->context, task->id, &viewer->path)) {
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
    STAILQ_INSERT_TAIL(&viewer->waiting, task, siblings);
    start_next(viewer);
}

void viewer_close(Viewer *viewer) {
    viewer->is_closing = true;
    while (viewer->working) {
        uv_run(viewer->loop, UV_RUN_ONCE);
    }
    history_cache_clear(&viewer->cache);
    text_free(&viewer->path);
}
