// Counts connections, lets them sleep, and notices when their clients leave.
#include "base/memory.h"
#include "platform/http/internal.h"
#include "platform/http/socket_bytes.h"

#include <sys/socket.h>

enum { SPARE_IDLE_SECONDS = 1, NUDGE_MS = 20, HEADER_WATCH_MS = 500 };

void request_suspend(HttpRequest *request) {
    request->is_suspended = true;
    MHD_suspend_connection(request->connection);
}

void http_wake(HttpRequest *request) {
    if (request->is_suspended) {
        request->is_suspended = false;
        MHD_resume_connection(request->connection);
        timer_start(request->server->due, 0);
    }
}

void http_cut(HttpRequest *request) {
    request->is_cut = true;
    http_wake(request);
}

bool http_client_has_left(const HttpRequest *request) {
    return timer_is_running(connection_of(request)->nudge);
}

// libmicrohttpd waits for edges, and misses the end of a connection where that came together with its last bytes. It
// would keep the place until its timeout. Shutting down a half that is already shut makes a new edge.
static void nudge(void *context) {
    Connection *connection = context;
    shutdown(connection->socket, SHUT_RD);
    if (connection->stream) { // a sleeping stream is not watched at all
        http_cut(connection->stream);
    }
    timer_start(connection->nudge, NUDGE_MS);
}

static void on_hangup(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    uv_poll_stop(poll);
    nudge(poll);
}

// Such headers may leave libmicrohttpd no memory for a reply, so this one goes straight to the socket.
void connection_refuse_headers(const Connection *connection) {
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

// libmicrohttpd says nothing of headers until they end, and has memory for more than the limit.
static void watch_headers(void *context) {
    Connection *connection = context;
    if (socket_bytes_read(connection->socket) > connection->bytes_before_headers + HTTP_MAX_HEADER_BYTES) {
        connection_refuse_headers(connection);
    } else {
        timer_start(connection->header_watch, HEADER_WATCH_MS);
    }
}

void connection_await_headers(Connection *connection) {
    connection->bytes_before_headers = socket_bytes_read(connection->socket);
    timer_start(connection->header_watch, HEADER_WATCH_MS);
}

static Connection *connection_new(HttpServer *server, struct MHD_Connection *handle) {
    Connection *connection = allocate(1, sizeof(Connection));
    connection->socket = MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    connection->nudge = timer_new(server->loop, nudge, connection);
    connection->header_watch = timer_new(server->loop, watch_headers, connection);
    timer_start(connection->header_watch, HEADER_WATCH_MS);
    connection->is_spare = server->connection_count >= HTTP_MAX_CONNECTIONS;
    if (connection->is_spare) {
        MHD_set_connection_option(handle, MHD_CONNECTION_OPTION_TIMEOUT, (unsigned)SPARE_IDLE_SECONDS);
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
    Connection *connection = *state;
    ((HttpServer *)server)->connection_count -= !connection->is_spare;
    timer_free(connection->nudge);
    timer_free(connection->header_watch);
    uv_close((uv_handle_t *)&connection->hangup, free_handle);
    timer_start(((HttpServer *)server)->due, 0); // at its limit, it only listens again in its next run
}

Connection *connection_of(const HttpRequest *request) {
    return MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}
