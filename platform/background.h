// A piece of work in a thread of its own, whose end is told on the loop.
#ifndef ASKEW_BACKGROUND_H
#define ASKEW_BACKGROUND_H

#include "base/error.h"
#include "platform/timer.h"

// `done` comes in a later turn of the loop, once the thread has ended. After a failure neither is called.
bool background_start(uv_loop_t *loop, Callback *work, Callback *done, void *context, Error *error);

#endif
