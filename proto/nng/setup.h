#ifndef ASKEW_SETUP_H
#define ASKEW_SETUP_H

#include "base/error.h"

// Call before nng starts its threads. Fails where an older library was loaded than the one that askew was built for.
bool set_up_nng(Error *error);

#endif
