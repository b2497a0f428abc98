// What the files of this folder share.
#ifndef ASKEW_PLATFORM_HTTP_INTERNAL_H
#define ASKEW_PLATFORM_HTTP_INTERNAL_H

#include "base/json_writer.h"
#include "platform/http/http.h"
#include "platform/timer.h"

#include <microhttpd.h>
#include <sys/queue.h>

typedef struct {
    const HttpRoute *route;
    void *context;
} BoundRoute;

struct HttpServer {
    uv_loop_t *loop;
    HttpAddress address;
    Text url;
    struct MHD_Daemon *daemon;
    uv_poll_t *poll;
    Timer *run_timer; // fires at libmicrohttpd's next deadline; start it at 0 to make the library run soon
    BoundRoute *routes;
    size_t route_count;
    const char **allowed_hosts;
    size_t allowed_host_count;
    LIST_HEAD(, HttpRequest) requests;
    LIST_HEAD(, Drain) drains;
    int connection_count, stream_count, drain_count;
    size_t uploading_bytes;
};

struct HttpRequest {
    LIST_ENTRY(HttpRequest) siblings;
    HttpServer *server;
    struct MHD_Connection *connection;
    BoundRoute bound;
    Text parameter, body;
    size_t received_bytes, reserved_bytes;
    bool has_unread_body, is_suspended, is_head;

    Text headers; // of the reply: names and values, each ended by NUL
    unsigned status;
    struct MHD_Response *response; // owned until it is queued

    HttpSource source;
    Text chunk;
    size_t chunk_sent;
    bool source_has_ended;
    bool is_aborted; // the stream fails instead of being suspended
};

typedef struct {
    uv_poll_t hangup; // first, so that free_handle frees the connection
    Timer *hangup_timer, *header_timer;
    uint64_t bytes_before_headers;
    int socket;
    bool is_over_limit;  // accepted beyond HTTP_MAX_CONNECTIONS, only to be refused with a reason
    HttpRequest *stream; // or NULL
} HttpConnection;

static inline void error_body_write(const char *message, Text *out) {
    json_open_object(out);
    json_add_string(out, "error", message);
    json_close_object(out);
}

// connection.c
void connection_change(void *server, struct MHD_Connection *handle, void **state,
                       enum MHD_ConnectionNotificationCode change);
HttpConnection *connection_of(const HttpRequest *request);
void connection_await_headers(HttpConnection *connection);
void connection_refuse_headers(const HttpConnection *connection);
void request_suspend(HttpRequest *request);

// request.c
enum MHD_Result request_proceed(void *server, struct MHD_Connection *connection, const char *path, const char *method,
                                const char *version, const char *upload, size_t *upload_size, void **state);
void request_finish(void *server, struct MHD_Connection *connection, void **state,
                    enum MHD_RequestTerminationCode reason);

// router.c and guard.c. Each of these returns false after replying with an error.
bool router_find(HttpRequest *request, const char *method, const char *path);
bool guard_check_site(HttpRequest *request, const char *method);
bool guard_check_token(HttpRequest *request, const char *method);

// reply.c
void reply_with(HttpRequest *request, unsigned status, const char *type, struct MHD_Response *response);

// stream.c
void stream_free(HttpRequest *request);

// drain.c
void drain_start(HttpServer *server, int socket);
void drain_stop_all(HttpServer *server);

#endif
