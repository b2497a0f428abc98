// The scheduler's nng socket, on the libuv loop. It is a raw REP socket, so that any number of requests can be held
// open.
#ifndef ASKEW_RUNTIME_LINK_PORT_H
#define ASKEW_RUNTIME_LINK_PORT_H

#include "base/error.h"
#include "platform/timer.h"

#include <nng/nng.h>

// This exceeds the limit on robots, so that a robot over that limit can connect and be told why it is refused.
enum { MAX_ROBOT_CONNECTIONS = 4608 };

// What is needed to reply to a request.
typedef struct {
    uint32_t pipe;
    size_t header_size;
    uint8_t header[64];
} Envelope;

typedef void RequestHandler(void *context, const Envelope *envelope, const char *body, size_t size);

typedef struct {
    nng_socket socket;
    uv_poll_t *poll;
    RequestHandler *handler;
    void *context;
    char **socket_files; // owned; removed by port_close
    int socket_file_count;
} Port;

bool port_open(Port *port, uv_loop_t *loop, RequestHandler *handler, void *context, Error *error);
// `bound_port`, unless it is NULL, receives the TCP port. That is useful if the URL had port 0.
bool port_listen(Port *port, const char *url, int *bound_port, Error *error);
void port_reply(Port *port, const Envelope *envelope, const char *body, size_t size);
// Only a hint: a peer may be gone before nng closes its pipe.
bool pipe_is_open(uint32_t pipe);
// Leaves the nng socket open until the process ends, since nng_close can hang.
void port_close(Port *port);

#endif
