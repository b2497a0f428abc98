// The routes for the page's own files, and for its form.
#include "base/json_writer.h"
#include "platform/access.h"
#include "view/web/assets.h"
#include "view/web/draft.h"
#include "view/web/routes.h"

#include <stdlib.h>

static void reply_with_asset(HttpRequest *request, const char *name) {
    const Asset *asset = asset_find(name);
    if (!asset) {
        http_reply_error(request, 404, "the viewer has no file \"%s\"", excerpt(name).text);
        return;
    }
    http_add_header(request, "Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'");
    http_reply(request, 200, asset_type(asset), asset->bytes, asset->size);
}

static void get_page(void *context, HttpRequest *request) {
    (void)context;
    reply_with_asset(request, "index.html");
}

static void get_asset(void *context, HttpRequest *request) {
    (void)context;
    reply_with_asset(request, http_parameter(request));
}

// This route needs no access token, so it reveals only what is built into the program.
static void get_catalog(void *context, HttpRequest *request) {
    Text body = {0};
    json_open_object(&body);
    json_add_bool(&body, "needs_token", access_token() != NULL);
    if (((const Viewer *)context)->file) {
        json_add_string(&body, "only_run", FILE_RUN_ID);
    }
    json_open_array(json_key(&body, "algorithms"));
    for (const Algorithm *const *algorithm = ALGORITHMS; *algorithm; algorithm++) {
        json_open_object(json_item(&body));
        json_add_string(&body, "name", (*algorithm)->name);
        json_add_string(&body, "summary", (*algorithm)->summary);
        draft_write_rules_of(*algorithm, &body);
        json_close_object(&body);
    }
    json_close_array(&body);
    json_open_array(json_key(&body, "examples"));
    for (const Asset *asset = ASSETS; asset->name; asset++) {
        if (strcmp(asset_type(asset), HTTP_JSON) == 0) {
            json_write_string(json_item(&body), asset->name);
        }
    }
    json_close_array(&body);
    json_close_object(&body);
    http_reply_json(request, 200, &body);
}

typedef struct {
    ViewerTask task; // first
    Text body;
} Preview;

static bool write_preview(ViewerTask *task, History *history) {
    (void)history;
    draft_write_scenario(http_body(task->request), &((Preview *)task)->body);
    return true;
}

static void reply_with_preview(ViewerTask *task) {
    if (viewer_check_outcome(task)) {
        http_reply_json(task->request, 200, &((Preview *)task)->body);
    }
    free(task);
}

static void post_preview(void *context, HttpRequest *request) {
    Preview *preview = allocate(1, sizeof(Preview));
    preview->task = (ViewerTask){.request = request, .work = write_preview, .done = reply_with_preview};
    viewer_read_body(context, &preview->task);
}

static void post_rules(void *context, HttpRequest *request) {
    (void)context;
    Text body = {0};
    draft_write_rules(http_body(request), &body);
    http_reply_json(request, 200, &body);
}

const HttpRoute PAGE_ROUTES[] = {
    {.method = "GET", .path = "/", .handle = get_page, .is_public = true},
    {.method = "GET", .path = "/viewer/{name}", .handle = get_asset, .is_public = true},
    {.method = "GET", .path = "/api/viewer", .handle = get_catalog, .is_public = true},
    {.method = "POST", .path = "/api/viewer/preview", .handle = post_preview, .body_limit = MAX_SCENARIO_BYTES},
    {.method = "POST", .path = "/api/viewer/rules", .handle = post_rules},
    {0}};
