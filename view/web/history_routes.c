// What the page asks about a run: its outline, a scene, and the downloads.
#include "base/json_writer.h"
#include "base/number.h"
#include "view/plot/tikz.h"
#include "view/plot/trace_figure.h"
#include "view/web/export.h"
#include "view/web/outline.h"
#include "view/web/routes.h"
#include "view/web/scene.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// A long trace is read over several tasks, so that others who view get their turn.
enum { LOAD_NS = 20000000, PIECE_BYTES = 64 << 10, READ_AHEAD_BYTES = 1 << 20 };

typedef struct {
    ViewerTask task; // first
    Viewer *viewer;
    const char *at, *from, *robot; // of its query
    off_t trace_bytes;             // when its work began
    bool is_bad;                   // then the task's error says why
    const char *type;
    Text body;
    size_t events;
} PageRequest;

// True where it has reached the present end.
static bool load_a_while(History *history) {
    uint64_t deadline = uv_hrtime() + LOAD_NS;
    bool at_end;
    while (!(at_end = history_load(history)) && uv_hrtime() < deadline) {
    }
    return at_end;
}

// True once it has all that was there when the request came, since a live run may write faster than it is read.
static bool catch_up(PageRequest *asked, History *history) {
    int descriptor = history->reader.lines.descriptor;
    struct stat file;
    if (!asked->trace_bytes && fstat(descriptor, &file) == 0) {
        asked->trace_bytes = file.st_size;
    }
    return load_a_while(history) || lseek(descriptor, 0, SEEK_CUR) > asked->trace_bytes + READ_AHEAD_BYTES;
}

static bool write_outline(ViewerTask *task, History *history) {
    bool at_end = load_a_while(history);
    outline_write(history, !at_end, &((PageRequest *)task)->body);
    return true;
}

static bool read_integer(const char *name, const char *text, int64_t high, int64_t *value, Error *error) {
    return !text || integer_parse(text, 0, high, value, error) || FAIL_IN(error, "%s", name);
}

static bool write_scene(ViewerTask *task, History *history) {
    PageRequest *asked = (PageRequest *)task;
    int64_t at = 0;
    int64_t robot = -1;
    int64_t from = -1;
    asked->is_bad = !read_integer("at", asked->at, MAX_CYCLES, &at, &task->error) ||
                    !read_integer("robot", asked->robot, history->scenario->robot_count - 1, &robot, &task->error) ||
                    !read_integer("from", asked->from, MAX_CYCLES, &from, &task->error);
    if (asked->is_bad || ((size_t)at >= history->count && !catch_up(asked, history))) {
        return asked->is_bad;
    }
    from = from < 0 ? at : from;
    size_t last = history->count - 1;
    size_t event = (size_t)at < last ? (size_t)at : last;
    Text *body = &asked->body;
    json_open_object(body);
    scene_write_fields(history, event, (size_t)from < last ? (size_t)from : last, (int)robot, body);
    outline_write_events(history, event, 0, body);
    outline_write_highlights(history, event, body);
    json_close_object(body);
    return true;
}

static bool count_all_events(ViewerTask *task, History *history) {
    PageRequest *asked = (PageRequest *)task;
    bool has_all = catch_up(asked, history);
    asked->events = history->count;
    return has_all;
}

static bool write_svg(ViewerTask *task, History *history) {
    PageRequest *asked = (PageRequest *)task;
    if (!count_all_events(task, history)) {
        return false;
    }
    trace_figure_write((EventRange){history, 0, asked->events - 1}, EVERY_TRACE_PANEL, &asked->body);
    asked->type = "image/svg+xml";
    return true;
}

static bool write_tikz(ViewerTask *task, History *history) {
    PageRequest *asked = (PageRequest *)task;
    if (!write_svg(task, history)) {
        return false;
    }
    tikz_replace_svg(&asked->body);
    asked->type = "text/plain; charset=utf-8";
    return true;
}

static void reply_with_body(ViewerTask *task) {
    PageRequest *asked = (PageRequest *)task;
    if (asked->is_bad) {
        http_reply_error(task->request, 400, "%s", task->error.text);
    } else if (viewer_check_outcome(task)) {
        http_reply_text(task->request, 200, asked->type, &asked->body);
    }
    free(asked);
}

// The HTML file, a piece for each task.
typedef struct {
    ViewerTask task; // first
    Viewer *viewer;
    HttpRequest *request; // NULL once the client has gone
    Text id;
    Export export;
    Text piece;
    bool is_submitted, goes_on, has_failed;
} Download;

// The history may have been dropped since the last piece, and is then read again.
static bool write_piece(ViewerTask *task, History *history) {
    Download *download = (Download *)task;
    if (history->count <= download->export.last) {
        download->has_failed = load_a_while(history) && history->count <= download->export.last;
        return true;
    }
    uint64_t deadline = uv_hrtime() + LOAD_NS;
    do {
        download->goes_on = export_continue(&download->export, history, &download->piece);
    } while (download->goes_on && download->piece.length < PIECE_BYTES && uv_hrtime() < deadline);
    return true;
}

static void free_download(Download *download) {
    text_free(&download->id);
    text_free(&download->piece);
    free(download);
}

static void on_piece_written(ViewerTask *task) {
    Download *download = (Download *)task;
    download->is_submitted = false;
    download->has_failed = download->has_failed || task->outcome != TASK_WORKED;
    if (download->request) {
        (download->has_failed ? http_cut : http_wake)(download->request);
    } else {
        free_download(download);
    }
}

static bool produce_download(void *context, Text *out) {
    Download *download = context;
    if (download->is_submitted || download->has_failed) {
        return true;
    }
    text_add(out, text_string(&download->piece));
    text_free(&download->piece);
    if (download->goes_on) {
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
    PageRequest *asked = (PageRequest *)task;
    if (viewer_check_outcome(task)) {
        Download *download = allocate(1, sizeof(Download));
        *download = (Download){
            .viewer = asked->viewer, .request = task->request, .export.last = asked->events - 1, .goes_on = true};
        text_add(&download->id, task->id);
        download->task = (ViewerTask){.id = download->id.data, .work = write_piece, .done = on_piece_written};
        http_add_header(download->request, "Content-Disposition", "attachment");
        http_reply_stream(download->request, "text/html; charset=utf-8",
                          (HttpSource){download, produce_download, close_download});
    }
    free(asked);
}

static void ask(Viewer *viewer, HttpRequest *request, ViewerTask task) {
    PageRequest *asked = allocate(1, sizeof(PageRequest));
    *asked = (PageRequest){.task = task,
                           .viewer = viewer,
                           .at = http_query(request, "at"),
                           .from = http_query(request, "from"),
                           .robot = http_query(request, "robot"),
                           .type = HTTP_JSON};
    asked->task.request = request;
    asked->task.id = http_parameter(request);
    viewer_submit(viewer, &asked->task);
}

static void get_outline(void *context, HttpRequest *request) {
    ask(context, request, (ViewerTask){.work = write_outline, .done = reply_with_body});
}

static void get_scene(void *context, HttpRequest *request) {
    ask(context, request, (ViewerTask){.work = write_scene, .done = reply_with_body});
}

static void get_plot(void *context, HttpRequest *request) {
    ask(context, request, (ViewerTask){.work = write_svg, .done = reply_with_body});
}

static void get_tikz(void *context, HttpRequest *request) {
    ask(context, request, (ViewerTask){.work = write_tikz, .done = reply_with_body});
}

static void get_html(void *context, HttpRequest *request) {
    ask(context, request, (ViewerTask){.work = count_all_events, .done = reply_with_download});
}

const HttpRoute HISTORY_ROUTES[] = {{.method = "GET", .path = "/api/runs/{id}/outline", .handle = get_outline},
                                    {.method = "GET", .path = "/api/runs/{id}/scene", .handle = get_scene},
                                    {.method = "GET", .path = "/api/runs/{id}/plot", .handle = get_plot},
                                    {.method = "GET", .path = "/api/runs/{id}/tikz", .handle = get_tikz},
                                    {.method = "GET", .path = "/api/runs/{id}/html", .handle = get_html},
                                    {0}};
