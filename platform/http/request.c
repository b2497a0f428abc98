// Takes a request from its headers, through the checks and the upload of its body, to its handler and its reply.
#include "base/memory.h"
#include "platform/http/internal.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static size_t body_limit(const HttpRequest *request) {
    return request->bound.route->body_limit ? request->bound.route->body_limit : HTTP_SMALL_BODY_BYTES;
}

static bool check_body_size(HttpRequest *request, size_t size) {
    if (size > body_limit(request)) {
        http_reply_error(request, 413, "the body is beyond the limit of %zu bytes", body_limit(request));
    }
    return size <= body_limit(request);
}

// A body that announces its length reserves all of it at once, so that a later upload cannot make it fail halfway.
static bool reserve_body(HttpRequest *request, size_t size) {
    HttpServer *server = request->server;
    size_t more = size > HTTP_SMALL_BODY_BYTES && size > request->reserved_bytes ? size - request->reserved_bytes : 0;
    if (server->uploading_bytes + more > HTTP_MAX_UPLOADING_BYTES) {
        http_reply_error(request, 503, "the bodies being sent are beyond the limit of %d bytes in all",
                         HTTP_MAX_UPLOADING_BYTES);
        return false;
    }
    server->uploading_bytes += more;
    request->reserved_bytes += more;
    return true;
}

static bool check_connection(HttpRequest *request) {
    if (!connection_of(request)->is_over_limit) {
        return true;
    }
    http_add_header(request, "Connection", "close");
    http_reply_error(request, 503, "the server has reached its limit of %d connections", HTTP_MAX_CONNECTIONS);
    return false;
}

static bool check_header_size(HttpServer *server, struct MHD_Connection *connection) {
    if (MHD_get_connection_info(connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)->header_size <=
        HTTP_MAX_HEADER_BYTES) {
        return true;
    }
    const HttpConnection *own = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    connection_refuse_headers(own);
    drain_start(server, own->socket);
    return false;
}

static bool check_query(HttpRequest *request) {
    const HttpRoute *route = request->bound.route;
    Error error;
    if (route->takes_query || strcmp(route->method, "GET") == 0 ||
        http_query_is_among(request, (const char *const[]){NULL}, &error)) {
        return true;
    }
    http_reply_error(request, 400, "%s", error.text);
    return false;
}

// A request that can be refused on its headers alone is refused before its body is read.
static void admit(HttpRequest *request, const char *method, const char *path) {
    const char *length = http_header(request, "Content-Length");
    size_t announced = length ? strtoull(length, NULL, 10) : 0;
    request->has_unread_body = announced > 0 || http_header(request, "Transfer-Encoding");
    if (check_connection(request) && guard_check_site(request, method) && router_find(request, method, path) &&
        (request->bound.route->is_public || guard_check_token(request, method)) && check_query(request) &&
        check_body_size(request, announced)) {
        reserve_body(request, announced);
    }
}

static void free_body(HttpRequest *request) {
    assert(request->server->uploading_bytes >= request->reserved_bytes);
    request->server->uploading_bytes -= request->reserved_bytes;
    request->reserved_bytes = 0;
    text_free(&request->body);
}

// libmicrohttpd accepts no reply in the middle of a body, so the rest of a refused body is read and discarded. Returns
// false, which closes the connection, if that goes on for too long.
static bool receive(HttpRequest *request, const char *bytes, size_t count) {
    request->received_bytes += count;
    if (request->status || !check_body_size(request, request->received_bytes) ||
        !reserve_body(request, request->received_bytes)) {
        free_body(request);
    } else {
        text_add_bytes(&request->body, bytes, count);
    }
    return request->received_bytes <= body_limit(request) + HTTP_MAX_UPLOADING_BYTES;
}

static enum MHD_Result send_reply(HttpRequest *request) {
    if (!request->response) {
        return MHD_NO;
    }
    enum MHD_Result queued = MHD_queue_response(request->connection, request->status, request->response);
    MHD_destroy_response(request->response);
    request->response = NULL;
    return queued;
}

// libmicrohttpd calls this for the headers, for each part of the body, at the end of the body, and once more when a
// request that its handler kept has a reply.
enum MHD_Result request_proceed(void *server, struct MHD_Connection *connection, const char *path, const char *method,
                                const char *version, const char *upload, size_t *upload_size, void **state) {
    (void)version;
    HttpRequest *request = *state;
    if (!request && !check_header_size(server, connection)) {
        return MHD_NO;
    }
    if (!request) {
        request = *state = allocate(1, sizeof(HttpRequest));
        *request = (HttpRequest){.server = server, .connection = connection, .is_head = strcmp(method, "HEAD") == 0};
        LIST_INSERT_HEAD(&request->server->requests, request, siblings);
        timer_stop(connection_of(request)->header_timer);
        admit(request, method, path);
        return request->status && request->has_unread_body ? send_reply(request) : MHD_YES;
    }
    if (*upload_size) {
        size_t count = *upload_size;
        *upload_size = 0;
        return receive(request, upload, count) ? MHD_YES : MHD_NO;
    }
    request->has_unread_body = false;
    if (!request->status) {
        assert(request->bound.route && request->body.length <= body_limit(request));
        request->bound.route->handle(request->bound.context, request);
    }
    if (!request->status) {
        request_suspend(request);
        return MHD_YES;
    }
    free_body(request);
    return send_reply(request);
}

void request_finish(void *server, struct MHD_Connection *connection, void **state,
                    enum MHD_RequestTerminationCode reason) {
    (void)connection;
    HttpRequest *request = *state;
    if (!request) {
        return;
    }
    if (request->has_unread_body && reason == MHD_REQUEST_TERMINATED_COMPLETED_OK) {
        drain_start(server, connection_of(request)->socket);
    }
    if (request->response) {
        MHD_destroy_response(request->response);
    }
    connection_await_headers(connection_of(request));
    stream_free(request);
    free_body(request);
    LIST_REMOVE(request, siblings);
    text_free(&request->parameter);
    text_free(&request->headers);
    free(request);
    *state = NULL;
}
