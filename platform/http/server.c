// Runs libmicrohttpd without threads: libuv watches its epoll descriptor, and a timer meets its deadlines.
#include "base/memory.h"
#include "platform/http/internal.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// At its own limit libmicrohttpd silently stops accepting connections. So that limit is set above ours, and the extra
// connections get an error that says why they are refused.
enum { OVER_LIMIT_CONNECTIONS = 64, GRACE_PERIOD_MS = 500 };
// The library's memory for a connection holds the headers, a copy of the cookies, and the head of the reply.
enum { CONNECTION_BYTES = 5 * HTTP_MAX_HEADER_BYTES / 2 };

static void run_library(void *context) {
    HttpServer *server = context;
    timer_stop(server->run_timer);
    MHD_run(server->daemon);
    MHD_UNSIGNED_LONG_LONG delay_ms;
    if (!timer_is_running(server->run_timer) && MHD_get_timeout(server->daemon, &delay_ms) == MHD_YES) {
        timer_start(server->run_timer, delay_ms);
    }
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    run_library(poll->data);
}

HttpServer *http_start(uv_loop_t *loop, const HttpAddress *address, Error *error) {
    HttpServer *server = allocate(1, sizeof(HttpServer));
    *server = (HttpServer){.loop = loop, .address = *address};
    int listener = http_address_listen(&server->address, error);
    if (listener < 0) {
        free(server);
        return NULL;
    }
    // clang-format off
    server->daemon = MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, request_proceed, server,
        MHD_OPTION_LISTEN_SOCKET, listener,
        MHD_OPTION_NOTIFY_COMPLETED, request_finish, server,
        MHD_OPTION_NOTIFY_CONNECTION, connection_change, server,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)(HTTP_MAX_CONNECTIONS + OVER_LIMIT_CONNECTIONS),
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)HTTP_IDLE_SECONDS,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_BYTES,
        MHD_OPTION_END);
    // clang-format on
    if (!server->daemon) {
        error_set(error, "cannot start the HTTP server; the limit on open files (ulimit -n) may be too low");
        free(server);
        return NULL;
    }
    text_printf(&server->url, strchr(address->host, ':') ? "http://[%s]:%d" : "http://%s:%d", address->host,
                server->address.port);
    server->run_timer = timer_new(loop, run_library, server);
    server->poll = allocate(1, sizeof(uv_poll_t));
    uv_poll_init(loop, server->poll, MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd);
    server->poll->data = server;
    uv_poll_start(server->poll, UV_READABLE, on_readable);
    return server;
}

static void on_grace_period_over(void *loop) {
    uv_stop(loop);
}

void http_stop(HttpServer *server) {
    if (!server) {
        return;
    }
    Timer *grace_period = timer_new(server->loop, on_grace_period_over, server->loop);
    timer_start(grace_period, GRACE_PERIOD_MS);
    while (!LIST_EMPTY(&server->requests) && timer_is_running(grace_period)) {
        uv_run(server->loop, UV_RUN_ONCE);
    }
    timer_free(grace_period);
    HttpRequest *request;
    LIST_FOREACH(request, &server->requests, siblings) {
        http_abort_stream(request); // libmicrohttpd aborts if it is stopped with a connection suspended
    }
    uv_close((uv_handle_t *)server->poll, free_handle);
    MHD_stop_daemon(server->daemon);
    assert(!LIST_EMPTY(&server->requests) || (server->stream_count == 0 && server->uploading_bytes == 0));
    drain_stop_all(server);
    timer_free(server->run_timer);
    text_free(&server->url);
    free(server->routes);
    free(server->allowed_hosts);
    free(server);
}

const char *http_url(const HttpServer *server) {
    return server->url.data;
}

int http_connection_count(const HttpServer *server) {
    return server->connection_count;
}

int http_stream_count(const HttpServer *server) {
    return server->stream_count;
}
