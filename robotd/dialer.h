// Keeps a socket dialling a URL. nng tries only the first address of a name, so this tries the others as well.
#ifndef ASKEW_ROBOTD_DIALER_H
#define ASKEW_ROBOTD_DIALER_H

#include "base/error.h"

#include <nng/nng.h>
#include <stdatomic.h>

// It must last as long as the process, since its thread does.
typedef struct {
    nng_socket socket;
    const char *url;
    nng_url *parts;
    atomic_uint pipe; // the id of the connected pipe, or 0
} Dialer;

// Fails only if the URL can never work, or no thread can be started.
bool dialer_start(Dialer *dialer, nng_socket socket, const char *url, Error *error);

#endif
