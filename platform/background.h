// Runs a function on a thread of its own, and reports its end on the event loop.
#ifndef ASKEW_PLATFORM_BACKGROUND_H
#define ASKEW_PLATFORM_BACKGROUND_H

#include "base/error.h"
#include "platform/timer.h"

// `done` is called in a later turn of the loop, once the thread has ended. If this fails, neither callback is called.
bool background_start(uv_loop_t *loop, Callback *work, Callback *done, void *context, Error *error);

#endif
