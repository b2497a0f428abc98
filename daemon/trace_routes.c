// The routes that send a run's trace, whole or as server-sent events. Both read the trace file, so a slow client cannot
// delay a run.
#include "base/memory.h"
#include "base/number.h"
#include "daemon/api.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_BYTES = 16 << 10, KEEP_ALIVE_MS = 15000 };

// An event's id is the offset in the file at which its line ends, so a client can resume without a search.
typedef struct {
    Watcher watcher;
    HttpRequest *request;
    const Store *store;
    JobKey key;
    int descriptor; // -1 until the run starts
    int64_t offset;
    bool is_in_line;
    Timer *keep_alive;
} EventStream;

static int open_trace(const Api *api, const NamedJob *run, int64_t *size) {
    if (run->job && run->job->runner) {
        runner_flush(run->job->runner);
    }
    int descriptor = store_open_file(&api->jobs->store, run->key, TRACE_FILE, O_RDONLY);
    *size = descriptor < 0 ? 0 : lseek(descriptor, 0, SEEK_END);
    return descriptor;
}

// A run that has not started has an empty trace. If a running or finished run has no file, that is an error, and must
// not look like an empty trace.
static bool check_trace(HttpRequest *request, const NamedJob *run, int descriptor) {
    if (descriptor < 0 && (run->status == JOB_DONE || run->status == JOB_RUNNING)) {
        http_reply_error(request, 500, "cannot open the run's " TRACE_FILE);
        return false;
    }
    return true;
}

static void get_trace(void *context, HttpRequest *request) {
    NamedJob run;
    int64_t size;
    if (!api_find_job(context, request, &run)) {
        return;
    }
    int descriptor = open_trace(context, &run, &size);
    if (descriptor >= 0) {
        http_reply_file(request, "application/x-ndjson", descriptor, (uint64_t)size);
    } else if (check_trace(request, &run, descriptor)) {
        http_reply(request, 200, "application/x-ndjson", "", 0);
    }
}

static void add_events(EventStream *stream, const char *bytes, size_t count, Text *out) {
    while (count > 0) {
        const char *newline = memchr(bytes, '\n', count);
        size_t length = newline ? (size_t)(newline + 1 - bytes) : count;
        text_add(out, stream->is_in_line ? "" : "data: ");
        text_add_bytes(out, bytes, length);
        stream->offset += (int64_t)length;
        stream->is_in_line = !newline;
        if (newline) {
            text_add(out, "id: ");
            text_add_unsigned(out, (uint64_t)stream->offset);
            text_add(out, "\n\n");
        }
        bytes += length;
        count -= length;
    }
}

static bool produce(void *context, Text *out) {
    EventStream *stream = context;
    if (stream->descriptor < 0) {
        stream->descriptor = store_open_file(stream->store, stream->key, TRACE_FILE, O_RDONLY);
    }
    char block[BLOCK_BYTES];
    ssize_t count = stream->descriptor < 0 ? 0 : pread(stream->descriptor, block, sizeof block, stream->offset);
    if (count > 0) {
        add_events(stream, block, (size_t)count, out);
        return true;
    }
    if (!timer_is_running(stream->keep_alive) && !stream->is_in_line) {
        text_add(out, ":\n"); // a comment, so that proxies do not close the stream as idle
        timer_start(stream->keep_alive, KEEP_ALIVE_MS);
    }
    return stream->watcher.job != NULL;
}

static void wake(void *context) {
    http_wake(((EventStream *)context)->request);
}

static void on_run_end(void *context, const Job *job) {
    (void)job;
    wake(context);
}

static void close_stream(void *context) {
    EventStream *stream = context;
    job_unwatch(&stream->watcher);
    timer_free(stream->keep_alive);
    if (stream->descriptor >= 0) {
        close(stream->descriptor);
    }
    free(stream);
}

static bool read_last_id(EventStream *stream, int64_t size) {
    const char *id = http_header(stream->request, "Last-Event-ID");
    id = id && *id ? id : http_query(stream->request, "after");
    char last = '\n';
    if (id && (!integer_parse(id, 0, size, &stream->offset, &(Error){""}) ||
               (stream->offset && pread(stream->descriptor, &last, 1, stream->offset - 1) != 1) || last != '\n')) {
        http_reply_error(stream->request, 400, "\"%s\" is not the id of an event of this run", excerpt(id).text);
        return false;
    }
    return true;
}

// EventSource reconnects whenever a stream closes, until it gets 204. So this replies 204, and returns false, if the
// client has the whole trace of a run that has ended.
static bool check_has_more(const EventStream *stream, const NamedJob *run, int64_t size) {
    if (!run->job && stream->offset == size) {
        http_reply(stream->request, 204, "text/event-stream", "", 0);
    }
    return run->job || stream->offset < size;
}

static void get_events(void *context, HttpRequest *request) {
    const Api *api = context;
    NamedJob run;
    if (!api_find_job(api, request, &run)) {
        return;
    }
    int64_t size;
    EventStream *stream = allocate(1, sizeof(EventStream));
    *stream = (EventStream){.watcher = {.context = stream, .on_written = wake, .on_end = on_run_end},
                            .request = request,
                            .store = &api->jobs->store,
                            .key = run.key,
                            .descriptor = open_trace(api, &run, &size),
                            .keep_alive = timer_new(api->jobs->hub->loop, wake, stream)};
    if (!check_trace(request, &run, stream->descriptor) || !read_last_id(stream, size) ||
        !check_has_more(stream, &run, size)) {
        close_stream(stream);
        return;
    }
    if (run.job) {
        job_watch(run.job, &stream->watcher);
    }
    timer_start(stream->keep_alive, KEEP_ALIVE_MS);
    http_reply_stream(request, "text/event-stream", (HttpSource){stream, produce, close_stream});
}

const HttpRoute TRACE_ROUTES[] = {{.method = "GET", .path = "/api/runs/{id}/trace", .handle = get_trace},
                                  {.method = "GET", .path = "/api/runs/{id}/events", .handle = get_events},
                                  {0}};
