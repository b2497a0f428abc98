// Counts connections, suspends and resumes them, limits their headers, and notices when their clients leave.
#include "base/memory.h"
#include "platform/http/internal.h"
#include "platform/http/socket_bytes.h"

#include <assert.h>
#include <sys/socket.h>

enum { OVER_LIMIT_IDLE_SECONDS = 1, HANGUP_REPEAT_MS = 20, HEADER_WATCH_MS = 500 };

void request_suspend(HttpRequest *request) {
    request->is_suspended = true;
    MHD_suspend_connection(request->connection);
}

void http_wake(HttpRequest *request) {
    if (request->is_suspended) {
        request->is_suspended = false;
        MHD_resume_connection(request->connection);
        timer_start(request->server->run_timer, 0);
    }
}

void http_abort_stream(HttpRequest *request) {
    request->is_aborted = true;
    http_wake(request);
}

bool http_client_has_left(const HttpRequest *request) {
    return timer_is_running(connection_of(request)->hangup_timer);
}

// libmicrohttpd uses edge-triggered polling, and misses the end of a connection that arrives together with its last
// bytes. The connection would then count towards the limit until it timed out. Shutting down the reading half again
// causes a new edge.
static void repeat_hangup(void *context) {
    HttpConnection *connection = context;
    shutdown(connection->socket, SHUT_RD);
    if (connection->stream) { // the library does not poll a suspended stream at all
        http_abort_stream(connection->stream);
    }
    timer_start(connection->hangup_timer, HANGUP_REPEAT_MS);
}

static void on_hangup(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    uv_poll_stop(poll);
    repeat_hangup(poll);
}

// Oversized headers may leave libmicrohttpd no memory for a reply, so this reply is written directly to the socket.
void connection_refuse_headers(const HttpConnection *connection) {
    Error error;
    error_set(&error, "the address and the headers are beyond the limit of %d bytes", HTTP_MAX_HEADER_BYTES);
    Text reply = {0};
    text_add(&reply, "HTTP/1.1 431 Request Header Fields Too Large\r\nConnection: close\r\nContent-Type: " HTTP_JSON
                     "\r\n\r\n");
    error_body_write(error.text, &reply);
    text_add_char(&reply, '\n');
    send(connection->socket, reply.data, reply.length, MSG_NOSIGNAL);
    shutdown(connection->socket, SHUT_WR);
    text_free(&reply);
}

// libmicrohttpd does not report headers until they are complete, and has memory for more than the limit. So a timer
// checks how many bytes it has read.
static void watch_headers(void *context) {
    HttpConnection *connection = context;
    if (socket_bytes_read(connection->socket) > connection->bytes_before_headers + HTTP_MAX_HEADER_BYTES) {
        connection_refuse_headers(connection);
    } else {
        timer_start(connection->header_timer, HEADER_WATCH_MS);
    }
}

void connection_await_headers(HttpConnection *connection) {
    connection->bytes_before_headers = socket_bytes_read(connection->socket);
    timer_start(connection->header_timer, HEADER_WATCH_MS);
}

static HttpConnection *connection_new(HttpServer *server, struct MHD_Connection *handle) {
    HttpConnection *connection = allocate(1, sizeof(HttpConnection));
    connection->socket = MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    connection->hangup_timer = timer_new(server->loop, repeat_hangup, connection);
    connection->header_timer = timer_new(server->loop, watch_headers, connection);
    timer_start(connection->header_timer, HEADER_WATCH_MS);
    connection->is_over_limit = server->connection_count >= HTTP_MAX_CONNECTIONS;
    if (connection->is_over_limit) {
        MHD_set_connection_option(handle, MHD_CONNECTION_OPTION_TIMEOUT, (unsigned)OVER_LIMIT_IDLE_SECONDS);
    } else {
        server->connection_count++;
    }
    uv_poll_init(server->loop, &connection->hangup, connection->socket);
    uv_poll_start(&connection->hangup, UV_DISCONNECT, on_hangup);
    return connection;
}

void connection_change(void *server, struct MHD_Connection *handle, void **state,
                       enum MHD_ConnectionNotificationCode change) {
    if (change == MHD_CONNECTION_NOTIFY_STARTED) {
        *state = connection_new(server, handle);
        return;
    }
    HttpConnection *connection = *state;
    assert(connection->is_over_limit || ((HttpServer *)server)->connection_count > 0);
    ((HttpServer *)server)->connection_count -= !connection->is_over_limit;
    timer_free(connection->hangup_timer);
    timer_free(connection->header_timer);
    uv_close((uv_handle_t *)&connection->hangup, free_handle);
    // At its limit, the library only accepts connections again in its next run.
    timer_start(((HttpServer *)server)->run_timer, 0);
}

HttpConnection *connection_of(const HttpRequest *request) {
    return MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}
