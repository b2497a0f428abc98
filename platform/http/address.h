// The address of an HTTP server: parsing HOST:PORT, listening on it, and checking that a server there is healthy.
#ifndef ASKEW_PLATFORM_HTTP_ADDRESS_H
#define ASKEW_PLATFORM_HTTP_ADDRESS_H

#include "base/error.h"

typedef struct {
    char host[256]; // an IPv6 address has no brackets
    int port;
} HttpAddress;

// Also accepts a bare port, which is on 127.0.0.1, and http://HOST:PORT/. Refuses a host other than loopback unless
// there is an access token or `allow_insecure` is set.
bool http_address_read(const char *text, bool allow_insecure, HttpAddress *address, Error *error);

// Returns a listening socket, or -1. Port 0 is replaced by the port that was bound.
int http_address_listen(HttpAddress *address, Error *error);

// Returns whether the server answers GET `path` with 200. It blocks, for up to two seconds in each step.
bool http_address_probe(const HttpAddress *address, const char *path, Error *error);

#endif
