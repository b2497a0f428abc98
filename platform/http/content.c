// Reads the parts of a request: its path parameter, query, headers and body.
#include "base/json_lists.h"
#include "base/limits.h"
#include "base/number.h"
#include "platform/http/internal.h"

#include <assert.h>
#include <string.h>

const char *http_parameter(const HttpRequest *request) {
    return text_string(&request->parameter);
}

// Each ends with a NUL.
const char *http_second_parameter(const HttpRequest *request) {
    size_t first_size = strlen(request->parameter.data) + 1;
    assert(first_size < request->parameter.length);
    return request->parameter.data + first_size;
}

const char *http_query(const HttpRequest *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

typedef struct {
    const char *const *names;
    const char *unknown_name;
} QueryNames;

static enum MHD_Result find_unknown_name(void *context, enum MHD_ValueKind kind, const char *name, const char *value) {
    (void)kind;
    (void)value;
    QueryNames *query = context;
    const char *const *known = query->names;
    while (*known && strcmp(*known, name) != 0) {
        known++;
    }
    bool is_always_allowed = !*name || strcmp(name, "token") == 0 || strcmp(name, "_") == 0;
    query->unknown_name = *known || is_always_allowed ? query->unknown_name : name;
    return MHD_YES;
}

bool http_query_is_among(const HttpRequest *request, const char *const *names, Error *error) {
    QueryNames query = {names, NULL};
    MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, find_unknown_name, &query);
    if (query.unknown_name) {
        Text known = {0};
        for (; *names; names++) {
            text_printf(&known, "%s%s", known.length ? ", " : "", *names);
        }
        error_set(error, "unknown parameter \"%s\"; this route takes %s", excerpt(query.unknown_name).text,
                  known.length ? known.data : "none");
        text_free(&known);
    }
    return !query.unknown_name;
}

const char *http_header(const HttpRequest *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

const Text *http_body(const HttpRequest *request) {
    return &request->body;
}

// Recognises common mistakes with curl. -F wraps a file in a form. -d joins its lines, so that a // comment hides the
// rest, and stops at the first NUL of a UTF-16 file.
static bool looks_mangled(const char *body) {
    return strncmp(body, "--", 2) == 0 || strncmp(body, "\xff\xfe", 2) == 0 ||
           (strstr(body, "//") && !strchr(body, '\n'));
}

cJSON *http_read_json(const HttpRequest *request, const char *const *long_lists, Error *error) {
    Error cause;
    const char *body = text_string(&request->body);
    cJSON *json = json_read_keeping_lists(body, request->body.length, long_lists, MAX_POSTED_VALUES, &cause);
    if (!json) {
        error_set(error, "the body: %s%s", cause.text,
                  looks_mangled(body) ? "; to send a file as it is, use curl --data-binary @FILE" : "");
    }
    return json;
}

cJSON *http_json(HttpRequest *request) {
    Error error;
    cJSON *json = http_read_json(request, NULL, &error);
    if (!json) {
        http_reply_error(request, 400, "%s", error.text);
    }
    return json;
}

bool http_query_integer(HttpRequest *request, const char *name, int64_t low, int64_t high, int64_t *value) {
    Error error;
    const char *text = http_query(request, name);
    if (text && !integer_parse(text, low, high, value, &error)) {
        http_reply_error(request, 400, "%s: %s", name, error.text);
        return false;
    }
    return true;
}
