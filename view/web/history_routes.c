// The routes by which the page asks about a run: its outline, a scene, and the downloads.
#include "base/json_writer.h"
#include "base/number.h"
#include "view/plot/tikz.h"
#include "view/plot/trace_figure.h"
#include "view/web/export.h"
#include "view/web/outline.h"
#include "view/web/routes.h"
#include "view/web/scene.h"
#include "view/web/times.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 64 << 10, READ_AHEAD_BYTES = 1 << 20 };

typedef struct {
    ViewerTask task; // first
    Viewer *viewer;
    const char *at, *t_ms, *from, *robot; // the request's parameters, or NULL
    off_t trace_bytes;                    // the size of the trace when the work began
    bool is_invalid;                      // a parameter is invalid, and the task's error says why
    const char *type;
    Text body;
    size_t events;
} HistoryQuery;

// Returns true once everything that was in the trace when the work began is loaded. It does not wait for the end, since
// a live run may write faster than the trace is loaded.
static bool catch_up(HistoryQuery *query, History *history) {
    int descriptor = history->reader.lines.descriptor;
    struct stat file;
    if (!query->trace_bytes && fstat(descriptor, &file) == 0) {
        query->trace_bytes = file.st_size;
    }
    return viewer_load_briefly(history) || lseek(descriptor, 0, SEEK_CUR) > query->trace_bytes + READ_AHEAD_BYTES;
}

static bool write_outline(ViewerTask *task, History *history) {
    bool at_end = viewer_load_briefly(history);
    outline_write(history, !at_end, &((HistoryQuery *)task)->body);
    return true;
}

static bool read_integer(const char *name, const char *text, int64_t high, int64_t *value, Error *error) {
    return !text || integer_parse(text, 0, high, value, error) || FAIL_IN(error, "%s", name);
}

static bool read_time(const HistoryQuery *query, const History *history, double *t_ms, Error *error) {
    if (query->t_ms && (query->at || !history->has_times)) {
        return FAIL(error, "t_ms: %s",
                    query->at ? "it stands in place of at; give one of them" : "the trace has no times");
    }
    if (query->t_ms && !number_parse(query->t_ms, t_ms, error)) {
        return FAIL_IN(error, "t_ms");
    }
    return *t_ms >= 0 || FAIL(error, "t_ms: a time cannot be negative");
}

static bool write_scene(ViewerTask *task, History *history) {
    HistoryQuery *query = (HistoryQuery *)task;
    int64_t at = 0;
    int64_t robot = -1;
    int64_t from = -1;
    double t_ms = 0;
    query->is_invalid =
        !read_integer("at", query->at, MAX_CYCLES, &at, &task->error) ||
        !read_integer("robot", query->robot, history->scenario->robot_count - 1, &robot, &task->error) ||
        !read_integer("from", query->from, MAX_CYCLES, &from, &task->error) ||
        !read_time(query, history, &t_ms, &task->error);
    bool is_beyond = query->t_ms ? t_ms >= history_elapsed_ms(history) : (size_t)at >= history->count;
    if (query->is_invalid || (is_beyond && !catch_up(query, history))) {
        return query->is_invalid;
    }
    at = query->t_ms ? (int64_t)history_entry_at_time(history, 0, t_ms) : at;
    from = from < 0 ? at : from;
    size_t last = history->count - 1;
    size_t event = (size_t)at < last ? (size_t)at : last;
    Text *body = &query->body;
    json_open_object(body);
    scene_write_fields(history, event, (size_t)from < last ? (size_t)from : last, (int)robot, body);
    outline_write_events(history, event, 0, body);
    outline_write_highlights(history, event, body);
    if (history->has_times) {
        times_write_scene(history, event, (int)robot, -INFINITY, body);
    }
    json_close_object(body);
    return true;
}

static bool count_all_events(ViewerTask *task, History *history) {
    HistoryQuery *query = (HistoryQuery *)task;
    bool has_all = catch_up(query, history);
    query->events = history->count;
    return has_all;
}

static bool write_svg(ViewerTask *task, History *history) {
    HistoryQuery *query = (HistoryQuery *)task;
    if (!count_all_events(task, history)) {
        return false;
    }
    trace_figure_write((EventRange){history, 0, query->events - 1}, EVERY_TRACE_PANEL, &query->body);
    query->type = "image/svg+xml";
    return true;
}

static bool write_tikz(ViewerTask *task, History *history) {
    HistoryQuery *query = (HistoryQuery *)task;
    if (!write_svg(task, history)) {
        return false;
    }
    tikz_replace_svg(&query->body);
    query->type = "text/plain; charset=utf-8";
    return true;
}

static void reply_with_body(ViewerTask *task) {
    HistoryQuery *query = (HistoryQuery *)task;
    if (query->is_invalid) {
        http_reply_error(task->request, 400, "%s", task->error.text);
    } else if (viewer_check_outcome(task)) {
        http_reply_text(task->request, 200, query->type, &query->body);
    }
    free(query);
}

// A download of the HTML export. Each run of the task writes one chunk.
typedef struct {
    ViewerTask task; // first
    Viewer *viewer;
    HttpRequest *request; // NULL once the client has gone
    Text id;
    Export export;
    Text chunk;
    bool is_submitted, has_more, has_failed;
} Download;

// The history may have been evicted since the last chunk, and is then loaded again first.
static bool write_chunk(ViewerTask *task, History *history) {
    Download *download = (Download *)task;
    if (history->count <= download->export.last) {
        download->has_failed = viewer_load_briefly(history) && history->count <= download->export.last;
        return true;
    }
    uint64_t deadline = uv_hrtime() + VIEWER_TASK_NS;
    do {
        download->has_more = export_continue(&download->export, history, &download->chunk);
    } while (download->has_more && download->chunk.length < CHUNK_BYTES && uv_hrtime() < deadline);
    return true;
}

static void free_download(Download *download) {
    assert(!download->is_submitted); // or the viewer would still use the task
    text_free(&download->id);
    text_free(&download->chunk);
    free(download);
}

static void on_chunk_written(ViewerTask *task) {
    Download *download = (Download *)task;
    download->is_submitted = false;
    download->has_failed = download->has_failed || task->outcome != TASK_WORKED;
    if (download->request) {
        (download->has_failed ? http_abort_stream : http_wake)(download->request);
    } else {
        free_download(download);
    }
}

static bool produce_download(void *context, Text *out) {
    Download *download = context;
    if (download->is_submitted || download->has_failed) {
        return true;
    }
    text_add(out, text_string(&download->chunk));
    text_free(&download->chunk);
    if (download->has_more) {
        download->is_submitted = true;
        viewer_submit(download->viewer, &download->task);
    }
    return download->is_submitted || download->has_failed;
}

static void close_download(void *context) {
    Download *download = context;
    download->request = NULL;
    if (!download->is_submitted) {
        free_download(download);
    }
}

static void reply_with_download(ViewerTask *task) {
    HistoryQuery *query = (HistoryQuery *)task;
    if (viewer_check_outcome(task)) {
        Download *download = allocate(1, sizeof(Download));
        *download = (Download){
            .viewer = query->viewer, .request = task->request, .export.last = query->events - 1, .has_more = true};
        text_add(&download->id, task->id);
        download->task = (ViewerTask){.id = download->id.data, .work = write_chunk, .done = on_chunk_written};
        http_add_header(download->request, "Content-Disposition", "attachment");
        http_reply_stream(download->request, "text/html; charset=utf-8",
                          (HttpSource){download, produce_download, close_download});
    }
    free(query);
}

static void submit_query(Viewer *viewer, HttpRequest *request, ViewerTask task) {
    HistoryQuery *query = allocate(1, sizeof(HistoryQuery));
    *query = (HistoryQuery){.task = task,
                            .viewer = viewer,
                            .at = http_query(request, "at"),
                            .t_ms = http_query(request, "t_ms"),
                            .from = http_query(request, "from"),
                            .robot = http_query(request, "robot"),
                            .type = HTTP_JSON};
    query->task.request = request;
    query->task.id = http_parameter(request);
    viewer_submit(viewer, &query->task);
}

static void get_outline(void *context, HttpRequest *request) {
    submit_query(context, request, (ViewerTask){.work = write_outline, .done = reply_with_body});
}

static void get_scene(void *context, HttpRequest *request) {
    submit_query(context, request, (ViewerTask){.work = write_scene, .done = reply_with_body});
}

static void get_plot(void *context, HttpRequest *request) {
    submit_query(context, request, (ViewerTask){.work = write_svg, .done = reply_with_body});
}

static void get_tikz(void *context, HttpRequest *request) {
    submit_query(context, request, (ViewerTask){.work = write_tikz, .done = reply_with_body});
}

static void get_html(void *context, HttpRequest *request) {
    submit_query(context, request, (ViewerTask){.work = count_all_events, .done = reply_with_download});
}

const HttpRoute HISTORY_ROUTES[] = {{.method = "GET", .path = "/api/runs/{id}/outline", .handle = get_outline},
                                    {.method = "GET", .path = "/api/runs/{id}/scene", .handle = get_scene},
                                    {.method = "GET", .path = "/api/runs/{id}/plot", .handle = get_plot},
                                    {.method = "GET", .path = "/api/runs/{id}/tikz", .handle = get_tikz},
                                    {.method = "GET", .path = "/api/runs/{id}/html", .handle = get_html},
                                    {0}};
