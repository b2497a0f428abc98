// Configures nng for askew's processes.
#ifndef ASKEW_PROTO_NNG_SETUP_H
#define ASKEW_PROTO_NNG_SETUP_H

#include "base/error.h"

// Call it before nng starts its threads. Fails if the loaded library is older than the one that askew was built for.
bool set_up_nng(Error *error);

#endif
