// Serves docs/openapi.json, and the schemas to which it refers, at the paths where its references lead.
#include "daemon/api.h"
#include "view/web/assets.h"

static const Asset FILES[] = {
#include "description_list.h"
    {0}};

static void reply_with_file(HttpRequest *request, const char *name) {
    const Asset *file = asset_find_among(FILES, name);
    if (file) {
        http_reply(request, 200, HTTP_JSON, file->bytes, file->size);
    } else {
        http_reply_error(request, 404, "there is no schema \"%s\"", excerpt(name).text);
    }
}

static void get_openapi(void *context, HttpRequest *request) {
    (void)context;
    reply_with_file(request, "openapi.json");
}

static void get_schema(void *context, HttpRequest *request) {
    (void)context;
    reply_with_file(request, http_parameter(request));
}

const HttpRoute DESCRIPTION_ROUTES[] = {
    {.method = "GET", .path = "/openapi.json", .handle = get_openapi, .is_public = true},
    {.method = "GET", .path = "/proto/schemas/{name}", .handle = get_schema, .is_public = true},
    {0}};
