// HOST:PORT, as --http takes it.
#ifndef ASKEW_HTTP_ADDRESS_H
#define ASKEW_HTTP_ADDRESS_H

#include "base/error.h"

typedef struct {
    char host[256]; // an IPv6 address has no brackets
    int port;
} HttpAddress;

// Also takes a bare port, which is on 127.0.0.1, and http://HOST:PORT/. Refuses a host beyond loopback unless there is
// a token or that is `waived`.
bool http_address_read(const char *text, bool waived, HttpAddress *address, Error *error);

// A listening socket, or -1. Port 0 is replaced by the one that was bound.
int http_address_listen(HttpAddress *address, Error *error);

// Whether a server there answers GET `path` with 200, within two seconds. It blocks.
bool http_address_probe(const HttpAddress *address, const char *path, Error *error);

#endif
