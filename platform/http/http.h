// An HTTP server on the libuv loop. It knows nothing of runs: its owner gives it tables of routes.
#ifndef ASKEW_HTTP_H
#define ASKEW_HTTP_H

#include "base/json.h"
#include "base/text.h"
#include "platform/http/address.h"

#include <uv.h>

enum {
    HTTP_MAX_CONNECTIONS = 512,
    HTTP_MAX_STREAMS = 256,
    HTTP_MAX_HEADER_BYTES = 32 << 10,
    HTTP_SMALL_BODY_BYTES = 64 << 10,
    HTTP_MAX_UPLOADING_BYTES = 64 << 20, // of all the bodies in memory at once
    HTTP_IDLE_SECONDS = 30,
};

#define HTTP_JSON "application/json"

typedef struct HttpServer HttpServer;
typedef struct HttpRequest HttpRequest;

// Called once the body is whole. A handler that does not reply keeps the request, and must reply before http_stop.
typedef void HttpHandler(void *context, HttpRequest *request);

// A table of routes ends with {0}.
typedef struct {
    const char *method; // GET also serves HEAD
    const char *path;   // one of its segments may be a {name}
    HttpHandler *handle;
    bool is_public;    // needs no token
    size_t body_limit; // 0 for HTTP_SMALL_BODY_BYTES
} HttpRoute;

// NULL on failure. Whether the address may be listened on is for http_address_read to say.
HttpServer *http_start(uv_loop_t *loop, const HttpAddress *address, Error *error);
// The first route that matches wins. The table is borrowed.
void http_add_routes(HttpServer *server, const HttpRoute *routes, void *context);
// A further name by which clients may call this server; see guard.c. The string is borrowed.
void http_allow_host(HttpServer *server, const char *name);
// Gives replies that are under way a moment to finish, running the loop. Call it from outside the loop. Takes NULL.
void http_stop(HttpServer *server);

// Such as http://127.0.0.1:7401, with the port that was bound.
const char *http_url(const HttpServer *server);
int http_connection_count(const HttpServer *server);
int http_stream_count(const HttpServer *server);
// A JSON array with each route's method and path.
void http_describe_routes(const HttpServer *server, Text *out);

// The segment that matched the route's {name}.
const char *http_parameter(const HttpRequest *request);
// These two give NULL where it is absent.
const char *http_query(const HttpRequest *request, const char *name);
const char *http_header(const HttpRequest *request, const char *name);
// Fails where the query has another name than these, which end with NULL.
bool http_query_is_among(const HttpRequest *request, const char *const *names, Error *error);
const Text *http_body(const HttpRequest *request);
// The body by json_read_keeping_lists, whatever its Content-Type. A thread may read it while the request is kept.
cJSON *http_read_json(const HttpRequest *request, const char *const *long_lists, Error *error);
// The same with no long lists. Gives NULL after replying 400.
cJSON *http_json(HttpRequest *request);
// The client has closed the connection, or its half of it.
bool http_client_has_left(const HttpRequest *request);
// Leaves `value` alone where it is absent. False after replying 400.
bool http_query_integer(HttpRequest *request, const char *name, int64_t low, int64_t high, int64_t *value);

// Before the reply. Replies are not cached unless this sets Cache-Control.
void http_add_header(HttpRequest *request, const char *name, const char *value);

void http_reply(HttpRequest *request, unsigned status, const char *type, const void *bytes, size_t count);
// Frees the text.
void http_reply_text(HttpRequest *request, unsigned status, const char *type, Text *text);
// Sends the JSON value with a newline after it, and frees the text.
void http_reply_json(HttpRequest *request, unsigned status, Text *json);
// Sends {"error": MESSAGE}.
void http_reply_error(HttpRequest *request, unsigned status, const char *format, ...) PRINTF_LIKE(3);
// The file's first `size` bytes. Takes the descriptor.
void http_reply_file(HttpRequest *request, const char *type, int descriptor, uint64_t size);

// A body that is made as the client takes it, so that a slow client costs no memory.
typedef struct {
    void *context;
    // Adds a piece. Adding nothing puts the stream to sleep until http_wake. False ends it, after that piece.
    bool (*produce)(void *context, Text *out);
    // Called once, however the stream ends or if it is refused. The request is then gone.
    void (*close)(void *context);
} HttpSource;

void http_reply_stream(HttpRequest *request, const char *type, HttpSource source);
void http_wake(HttpRequest *request);
// The stream breaks off where it would sleep, in a way that the client can tell from its end.
void http_cut(HttpRequest *request);

#endif
