#ifndef ASKEW_HTTP_SOCKET_BYTES_H
#define ASKEW_HTTP_SOCKET_BYTES_H

#include <stdint.h>

// How much has been read from a TCP socket so far, by whomever. 0 where the system does not tell.
uint64_t socket_bytes_read(int socket);

#endif
