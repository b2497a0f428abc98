// An HTTP server on the libuv loop. It knows nothing of runs: its owner gives it tables of routes.
#ifndef ASKEW_PLATFORM_HTTP_HTTP_H
#define ASKEW_PLATFORM_HTTP_HTTP_H

#include "base/json.h"
#include "base/text.h"
#include "platform/http/address.h"

#include <uv.h>

enum {
    HTTP_MAX_CONNECTIONS = 512,
    HTTP_MAX_STREAMS = 256,
    HTTP_MAX_HEADER_BYTES = 32 << 10,
    HTTP_SMALL_BODY_BYTES = 64 << 10,
    HTTP_MAX_UPLOADING_BYTES = 64 << 20, // the total of the request bodies in memory at once
    HTTP_IDLE_SECONDS = 30,
};

#define HTTP_JSON "application/json"

typedef struct HttpServer HttpServer;
typedef struct HttpRequest HttpRequest;

// Called when the whole body has arrived. A handler may return without replying. It then keeps the request, and must
// reply before http_stop. Each request gets exactly one reply.
typedef void HttpHandler(void *context, HttpRequest *request);

// A table of routes ends with {0}.
typedef struct {
    const char *method; // GET also serves HEAD
    const char *path;   // up to two of its segments may be a {name}
    HttpHandler *handle;
    bool is_public;    // needs no access token
    bool takes_query;  // unless it is a GET, a route without this refuses any query parameter
    size_t body_limit; // 0 for HTTP_SMALL_BODY_BYTES
} HttpRoute;

// Returns NULL on failure. It does not check that the address is safe to listen on; http_address_read does.
HttpServer *http_start(uv_loop_t *loop, const HttpAddress *address, Error *error);
// The first route that matches wins. The table is borrowed.
void http_add_routes(HttpServer *server, const HttpRoute *routes, void *context);
// Adds a name by which clients may call this server; see guard.c. The string is borrowed.
void http_allow_host(HttpServer *server, const char *name);
// Runs the loop briefly so that replies in progress can finish, and frees the server. Call it from outside the loop. It
// accepts NULL.
void http_stop(HttpServer *server);

// Such as http://127.0.0.1:7401, with the port that was bound.
const char *http_url(const HttpServer *server);
int http_connection_count(const HttpServer *server);
int http_stream_count(const HttpServer *server);
// Writes a JSON array with each route's method and path.
void http_describe_routes(const HttpServer *server, Text *out);

// The segments that matched the route's first and second {name}.
const char *http_parameter(const HttpRequest *request);
const char *http_second_parameter(const HttpRequest *request);
// These two return NULL if the name is absent.
const char *http_query(const HttpRequest *request, const char *name);
const char *http_header(const HttpRequest *request, const char *name);
// Fails if the query has a parameter that is not among `names`, which ends with NULL. Any request may have `token`, and
// the `_` with which some libraries get past caches.
bool http_query_is_among(const HttpRequest *request, const char *const *names, Error *error);
const Text *http_body(const HttpRequest *request);
// Parses the body with json_read_keeping_lists, whatever its Content-Type. Another thread may call this while the
// handler keeps the request.
cJSON *http_read_json(const HttpRequest *request, const char *const *long_lists, Error *error);
// Like http_read_json with no long lists. If the body is not JSON, it replies 400 and returns NULL.
cJSON *http_json(HttpRequest *request);
// Returns whether the client has closed the connection, or its sending half.
bool http_client_has_left(const HttpRequest *request);
// Leaves `value` unchanged if the parameter is absent. If it is invalid, this replies 400 and returns false.
bool http_query_integer(HttpRequest *request, const char *name, int64_t low, int64_t high, int64_t *value);

// Call it before the reply. Replies are not cached unless this sets Cache-Control.
void http_add_header(HttpRequest *request, const char *name, const char *value);

void http_reply(HttpRequest *request, unsigned status, const char *type, const void *bytes, size_t count);
// Frees the text.
void http_reply_text(HttpRequest *request, unsigned status, const char *type, Text *text);
// Sends the JSON value with a newline after it, and frees the text.
void http_reply_json(HttpRequest *request, unsigned status, Text *json);
// Sends {"error": MESSAGE}.
void http_reply_error(HttpRequest *request, unsigned status, const char *format, ...) PRINTF_LIKE(3);
// Sends the file's first `size` bytes. Takes ownership of the descriptor.
void http_reply_file(HttpRequest *request, const char *type, int descriptor, uint64_t size);

// A body that is produced only as fast as the client reads it, so that a slow client uses no extra memory.
typedef struct {
    void *context;
    // Appends the next chunk. If it appends nothing, the stream is suspended until http_wake. Returning false ends the
    // stream after this chunk.
    bool (*produce)(void *context, Text *out);
    // Called exactly once, however the stream ends, and also if it is refused. The request must not be used afterwards.
    void (*close)(void *context);
} HttpSource;

void http_reply_stream(HttpRequest *request, const char *type, HttpSource source);
void http_wake(HttpRequest *request);
// Breaks the stream off at the point where it would next be suspended. The client can tell that from a normal end.
void http_abort_stream(HttpRequest *request);

#endif
