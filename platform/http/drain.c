// Lets a client read the refusal of a request whose body it is still sending.
//
// Closing a socket while data is arriving resets the connection, and the client sees a broken pipe instead of the
// reply. So a copy of the socket stays open for a moment, and whatever arrives is discarded.
#include "base/memory.h"
#include "platform/http/internal.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_DRAINS = 32, DRAIN_MS = 2000 };

typedef struct Drain {
    uv_poll_t poll; // first, so that free_handle frees the drain
    LIST_ENTRY(Drain) siblings;
    HttpServer *server;
    Timer *deadline;
    int socket;
} Drain;

static void drain_stop(void *context) {
    Drain *drain = context;
    assert(drain->server->drain_count > 0);
    LIST_REMOVE(drain, siblings);
    drain->server->drain_count--;
    timer_free(drain->deadline);
    uv_close((uv_handle_t *)&drain->poll, free_handle);
    close(drain->socket);
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)events;
    Drain *drain = (Drain *)poll;
    char dropped[1 << 16];
    ssize_t count = status < 0 ? 0 : read(drain->socket, dropped, sizeof dropped);
    if (count == 0 || (count < 0 && errno != EAGAIN)) {
        drain_stop(drain);
    }
}

void drain_start(HttpServer *server, int socket) {
    int copy = server->drain_count < MAX_DRAINS ? fcntl(socket, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy < 0) {
        return;
    }
    Drain *drain = allocate(1, sizeof(Drain));
    *drain = (Drain){.server = server, .deadline = timer_new(server->loop, drain_stop, drain), .socket = copy};
    LIST_INSERT_HEAD(&server->drains, drain, siblings);
    server->drain_count++;
    timer_start(drain->deadline, DRAIN_MS);
    uv_poll_init(server->loop, &drain->poll, copy);
    uv_poll_start(&drain->poll, UV_READABLE, on_readable);
}

void drain_stop_all(HttpServer *server) {
    while (!LIST_EMPTY(&server->drains)) {
        drain_stop(LIST_FIRST(&server->drains));
    }
}
