// Asks the kernel how much of a connection's data has been read.
#ifndef ASKEW_PLATFORM_HTTP_SOCKET_BYTES_H
#define ASKEW_PLATFORM_HTTP_SOCKET_BYTES_H

#include <stdint.h>

// Returns the number of bytes that any code has read from a TCP socket so far, or 0 if the system does not report it.
uint64_t socket_bytes_read(int socket);

#endif
