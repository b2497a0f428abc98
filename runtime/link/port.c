#include "runtime/link/port.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "platform/access.h"
#include "proto/nng/addresses.h"
#include "proto/nng/setup.h"
#include "runtime/link/websocket_names.h"

#include <nng/protocol/reqrep0/rep.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// nng silently drops a connection whose message exceeds its limit. So that limit is higher than the hub's, which gets
// an error reply.
enum { DROP_ABOVE_BYTES = 4 * MAX_MESSAGE_BYTES, MAX_IPC_PATH_BYTES = 107 };

// Reads one message for each turn of the loop. The descriptor stays readable while there are more, and a second read
// would nearly always find none.
static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    Port *port = poll->data;
    nng_msg *message;
    if (nng_recvmsg(port->socket, &message, NNG_FLAG_NONBLOCK) != 0) {
        return;
    }
    Envelope envelope = {.pipe = nng_msg_get_pipe(message).id, .header_size = nng_msg_header_len(message)};
    if (envelope.header_size <= sizeof envelope.header) {
        memcpy(envelope.header, nng_msg_header(message), envelope.header_size);
        port->handler(port->context, &envelope, nng_msg_body(message), nng_msg_len(message));
    }
    nng_msg_free(message);
}

// This is not in the Port, because nng's threads outlive that.
static atomic_int connection_count;

static bool may_connect(nng_pipe pipe) {
    char *headers = NULL;
    int failure = nng_pipe_get_string(pipe, NNG_OPT_WS_REQUEST_HEADERS, &headers);
    bool is_allowed = failure ? failure == NNG_ENOTSUP : access_accepts_websocket(headers);
    nng_strfree(headers);
    return is_allowed;
}

// Runs on nng's threads. A pipe that is closed here has not delivered any message.
static void on_pipe_event(nng_pipe pipe, nng_pipe_ev event, void *context) {
    (void)context;
    if (event == NNG_PIPE_EV_REM_POST) {
        connection_count--;
    } else if (++connection_count > MAX_ROBOT_CONNECTIONS || !may_connect(pipe)) {
        nng_pipe_close(pipe);
    }
}

bool port_open(Port *port, uv_loop_t *loop, RequestHandler *handler, void *context, Error *error) {
    *port = (Port){.handler = handler, .context = context};
    int descriptor = -1;
    if (!set_up_nng(error)) {
        return false;
    }
    int failure = nng_rep0_open_raw(&port->socket);
    failure = failure ? failure : nng_socket_set_size(port->socket, NNG_OPT_RECVMAXSZ, DROP_ABOVE_BYTES);
    // With a receive buffer, nng can queue a closing pipe behind others, free it, and then crash on it.
    failure = failure ? failure : nng_socket_set_int(port->socket, NNG_OPT_RECVBUF, 0);
    failure = failure ? failure : nng_pipe_notify(port->socket, NNG_PIPE_EV_ADD_PRE, on_pipe_event, NULL);
    failure = failure ? failure : nng_pipe_notify(port->socket, NNG_PIPE_EV_REM_POST, on_pipe_event, NULL);
    failure = failure ? failure : nng_socket_get_int(port->socket, NNG_OPT_RECVFD, &descriptor);
    if (failure) {
        return FAIL(error,
                    "cannot open a socket: %s; the limit on processes (ulimit -u) or on open files (ulimit -n) "
                    "may be too low",
                    nng_strerror(failure));
    }
    port->poll = allocate(1, sizeof(uv_poll_t));
    uv_poll_init(loop, port->poll, descriptor);
    port->poll->data = port;
    uv_poll_start(port->poll, UV_READABLE, on_readable);
    return true;
}

static int start_listener(Port *port, const char *url, bool is_ipc, int *bound_port) {
    nng_listener listener = NNG_LISTENER_INITIALIZER;
    int failure = nng_listener_create(&listener, port->socket, url);
    if (!failure && is_ipc) {
        failure = nng_listener_set_int(listener, NNG_OPT_IPC_PERMISSIONS, 0600);
    }
    if (!failure && strncmp(url, "ws://", 5) == 0) {
        failure = nng_listener_set_size(listener, NNG_OPT_WS_RECVMAXFRAME, DROP_ABOVE_BYTES);
    }
    failure = failure ? failure : nng_listener_start(listener, 0);
    if (failure) {
        nng_listener_close(listener);
    } else if (nng_listener_get_int(listener, NNG_OPT_TCP_BOUND_PORT, bound_port) != 0) {
        *bound_port = 0;
    } else if (strncmp(url, "ws://", 5) == 0) {
        websocket_accept_any_name(url, *bound_port);
    }
    return failure;
}

// A robot may dial any address of a name. Failures are ignored, since the first address is already bound, and others
// may not be this machine's.
static void listen_on_other_addresses(Port *port, const char *url, int bound_port) {
    nng_url *parts = NULL;
    if (nng_url_parse(&parts, url) == 0 && url_has_host_name(parts)) {
        char number[16];
        snprintf(number, sizeof number, "%d", bound_port);
        AddressUrls addresses = url_for_each_address(parts, bound_port ? number : parts->u_port);
        for (int i = 0; i < addresses.count; i++) {
            start_listener(port, addresses.urls[i], false, &(int){0});
        }
    }
    nng_url_free(parts);
}

bool port_listen(Port *port, const char *url, int *bound_port, Error *error) {
    const char *path = strncmp(url, "ipc://", 6) == 0 ? url + 6 : NULL;
    struct stat existing;
    if (path && lstat(path, &existing) == 0 && !S_ISSOCK(existing.st_mode)) { // nng would delete it
        return FAIL(error, "cannot listen on %s: a file that is no socket has that name", excerpt(url).text);
    }
    if (path && strlen(path) > MAX_IPC_PATH_BYTES) {
        return FAIL(error, "cannot listen on %s: a socket's path has at most %d bytes", excerpt(url).text,
                    MAX_IPC_PATH_BYTES);
    }
    int ignored_port;
    bound_port = bound_port ? bound_port : &ignored_port;
    int failure = start_listener(port, url, path != NULL, bound_port);
    if (failure) {
        return FAIL(error, "cannot listen on %s: %s", excerpt(url).text, nng_strerror(failure));
    }
    listen_on_other_addresses(port, url, *bound_port);
    if (path) {
        port->socket_files = reallocate(port->socket_files, (size_t)port->socket_file_count + 1, sizeof(char *));
        port->socket_files[port->socket_file_count++] = duplicate_string(path);
    }
    return true;
}

// The send is a blocking one. On a raw REP socket that never waits for the peer, whereas a non-blocking send can fail
// spuriously.
void port_reply(Port *port, const Envelope *envelope, const char *body, size_t size) {
    nng_msg *message;
    if (nng_msg_alloc(&message, size) != 0) {
        return;
    }
    memcpy(nng_msg_body(message), body, size);
    if (nng_msg_header_append(message, envelope->header, envelope->header_size) != 0 ||
        nng_sendmsg(port->socket, message, 0) != 0) {
        nng_msg_free(message);
    }
}

bool pipe_is_open(uint32_t pipe) {
    return pipe != 0 && nng_socket_id(nng_pipe_socket((nng_pipe){pipe})) > 0;
}

void port_close(Port *port) {
    if (port->poll) {
        uv_close((uv_handle_t *)port->poll, free_handle);
    }
    for (int i = 0; i < port->socket_file_count; i++) {
        unlink(port->socket_files[i]);
        free(port->socket_files[i]);
    }
    free(port->socket_files);
    *port = (Port){0};
}
