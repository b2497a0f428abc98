// The routes that present the one file of `askew view` as a finished run, under the paths that a daemon would use.
#include "base/json_writer.h"
#include "view/history/source.h"
#include "view/web/routes.h"

#include <fcntl.h>
#include <unistd.h>

static void get_run(void *context, HttpRequest *request) {
    const Source *source = context;
    const char *slash = strrchr(source->name, '/');
    Text body = {0};
    json_open_object(&body);
    json_add_string(&body, "id", FILE_RUN_ID);
    json_add_string(&body, "status", "done");
    json_add_string(&body, "name", input_name(slash ? slash + 1 : source->name).text);
    json_close_object(&body);
    http_reply_json(request, 200, &body);
}

static void get_trace(void *context, HttpRequest *request) {
    int descriptor = open(((const Source *)context)->path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        http_reply_error(request, 404, "the file can no longer be read");
    } else {
        http_reply_file(request, "application/x-ndjson", descriptor, (uint64_t)lseek(descriptor, 0, SEEK_END));
    }
}

// The file is read again, since a history does not keep the adversary's script.
static void get_scenario(void *context, HttpRequest *request) {
    TraceReader reader;
    if (!trace_reader_open(&reader, ((const Source *)context)->path, scenario_from_json, &(Error){""})) {
        http_reply_error(request, 404, "the file can no longer be read");
        return;
    }
    Text body = {0};
    scenario_write(&reader.scenario, true, &body);
    trace_reader_close(&reader);
    http_reply_text(request, 200, HTTP_JSON, &body);
}

const HttpRoute FILE_ROUTES[] = {
    {.method = "GET", .path = "/api/runs/" FILE_RUN_ID, .handle = get_run},
    {.method = "GET", .path = "/api/runs/" FILE_RUN_ID "/trace", .handle = get_trace},
    {.method = "GET", .path = "/api/runs/" FILE_RUN_ID "/scenario", .handle = get_scenario},
    {0}};
