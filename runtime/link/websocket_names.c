// A listener on ws://127.0.0.1 refuses a robot that dials ws://localhost, since nng compares the Host header with its
// own URL and has no setting for that. This adds a handler for all other host names to the same HTTP server. The
// handler checks the request's Origin, takes over the connection, and opens a second one to the listener with the Host
// that it expects. Two threads then copy the bytes, one in each direction.
#include "runtime/link/websocket_names.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/access.h"

#include <nng/nng.h>
#include <nng/supplemental/http/http.h>
#include <nng/supplemental/util/platform.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

// Each tunnel takes two threads.
enum { MAX_TUNNELS = 512, COPY_BYTES = 1 << 14 };

typedef struct {
    nng_http_client *client;
    Text host; // as the listener expects it
    atomic_int tunnel_count;
} WebSocketListener;

typedef struct {
    WebSocketListener *listener;
    nng_http_req *request;
    nng_http_conn *ends[2]; // the robot's, and the listener's
    nng_aio *aios[2];       // for the bytes that come from that end
    atomic_bool has_ended[2];
} Tunnel;

static bool succeeds(nng_aio *aio) {
    nng_aio_wait(aio);
    return nng_aio_result(aio) == 0;
}

static bool copy_once(Tunnel *tunnel, int end) {
    char bytes[COPY_BYTES];
    nng_aio *aio = tunnel->aios[end];
    nng_aio_set_iov(aio, 1, &(nng_iov){bytes, sizeof bytes});
    nng_http_conn_read(tunnel->ends[end], aio);
    if (!succeeds(aio)) {
        return false;
    }
    nng_aio_set_iov(aio, 1, &(nng_iov){bytes, nng_aio_count(aio)});
    nng_http_conn_write_all(tunnel->ends[!end], aio);
    return succeeds(aio);
}

// The other direction may be between two operations, so it is cancelled until it has ended.
static void copy_from(Tunnel *tunnel, int end) {
    while (copy_once(tunnel, end)) {
    }
    for (tunnel->has_ended[end] = true; !tunnel->has_ended[!end]; nng_msleep(1)) {
        nng_aio_cancel(tunnel->aios[!end]);
    }
}

static void copy_back(void *tunnel) {
    copy_from(tunnel, 1);
}

static bool forward_request(Tunnel *tunnel) {
    if (nng_aio_alloc(&tunnel->aios[0], NULL, NULL) != 0 || nng_aio_alloc(&tunnel->aios[1], NULL, NULL) != 0) {
        return false;
    }
    nng_aio *aio = tunnel->aios[0];
    nng_http_client_connect(tunnel->listener->client, aio);
    if (!succeeds(aio)) {
        return false;
    }
    tunnel->ends[1] = nng_aio_get_output(aio, 0);
    nng_http_req_del_header(tunnel->request, "Origin"); // it has been checked against the name that was dialled
    nng_http_req_set_header(tunnel->request, "Host", tunnel->listener->host.data);
    nng_http_conn_write_req(tunnel->ends[1], tunnel->request, aio);
    return succeeds(aio);
}

static void close_tunnel(Tunnel *tunnel) {
    for (int end = 0; end < 2; end++) {
        if (tunnel->ends[end]) {
            nng_http_conn_close(tunnel->ends[end]);
        }
        nng_aio_free(tunnel->aios[end]);
    }
    nng_http_req_free(tunnel->request);
    tunnel->listener->tunnel_count--;
    free(tunnel);
}

static void *run_tunnel(void *tunnel) {
    nng_thread *back;
    if (forward_request(tunnel) && nng_thread_create(&back, copy_back, tunnel) == 0) {
        copy_from(tunnel, 0);
        nng_thread_destroy(back);
    }
    close_tunnel(tunnel);
    return NULL;
}

// A request that already has the expected name is refused, since it would be forwarded forever.
static bool may_forward(const WebSocketListener *listener, nng_http_req *request) {
    const char *host = nng_http_req_get_header(request, "Host");
    const char *origin = nng_http_req_get_header(request, "Origin");
    if (!host || strcmp(host, listener->host.data) == 0 || !nng_http_req_get_header(request, "Upgrade")) {
        return false;
    }
    Text headers = {0};
    text_printf(&headers, "Host: %s\r\n%s%s", host, origin ? "Origin: " : "", origin ? origin : "");
    bool is_allowed = listener->tunnel_count < MAX_TUNNELS && access_accepts_websocket(headers.data);
    text_free(&headers);
    return is_allowed;
}

// Runs on nng's threads.
static void on_other_name(nng_aio *aio) {
    Tunnel tunnel = {nng_http_handler_get_data(nng_aio_get_input(aio, 1)), nng_aio_get_input(aio, 0),
                     .ends = {nng_aio_get_input(aio, 2)}};
    if (!may_forward(tunnel.listener, tunnel.request)) {
        nng_aio_finish(aio, NNG_EPERM);
        return;
    }
    pthread_t thread;
    Tunnel *own = duplicate(&tunnel, 1, sizeof tunnel);
    own->listener->tunnel_count++;
    nng_http_hijack(own->ends[0]);
    nng_aio_set_output(aio, 0, NULL);
    nng_aio_finish(aio, 0);
    if (pthread_create(&thread, NULL, run_tunnel, own) == 0) {
        pthread_detach(thread);
    } else {
        close_tunnel(own);
    }
}

static void listener_free(WebSocketListener *listener, nng_http_handler *handler) {
    if (handler) {
        nng_http_handler_free(handler);
    }
    if (listener->client) {
        nng_http_client_free(listener->client);
    }
    text_free(&listener->host);
    free(listener);
}

// nng keeps one server for each host and port. If the listener already accepts any name, nng refuses a second handler,
// and none is needed.
void websocket_accept_any_name(const char *url, int port) {
    WebSocketListener *listener = allocate(1, sizeof(WebSocketListener));
    Text own_url = {0};
    nng_url *given = NULL;
    nng_url *own = NULL;
    nng_http_server *server;
    nng_http_handler *handler = NULL;
    bool added = nng_url_parse(&given, url) == 0;
    if (added) {
        text_printf(&listener->host, strchr(given->u_hostname, ':') ? "[%s]:%d" : "%s:%d", given->u_hostname, port);
        text_printf(&own_url, "http://%s", listener->host.data);
    }
    added = added && nng_url_parse(&own, own_url.data) == 0 && nng_http_client_alloc(&listener->client, own) == 0 &&
            nng_http_handler_alloc(&handler, given->u_path, on_other_name) == 0 &&
            nng_http_handler_set_data(handler, listener, NULL) == 0 && nng_http_server_hold(&server, own) == 0 &&
            nng_http_server_add_handler(server, handler) == 0;
    if (!added) {
        listener_free(listener, handler);
    }
    nng_url_free(given);
    nng_url_free(own);
    text_free(&own_url);
}
