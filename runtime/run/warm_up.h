// Makes sure that every controller is ready before the wall clock starts. A program may take seconds to load, and has
// no way to say when it has. So each is asked once about the starting configuration, and its answer is thrown away.
// Robots are oblivious, so that changes nothing in them.
#ifndef ASKEW_RUNTIME_RUN_WARM_UP_H
#define ASKEW_RUNTIME_RUN_WARM_UP_H

#include "runtime/link/channel.h"

typedef struct WarmUp WarmUp;

// Uses the setup's links until it is freed. A robot that fails is reported to the setup's `failed`. Once all have
// answered or failed, `on_done` is called with the setup's context, in a later turn of the loop. It may free the
// warm-up.
WarmUp *warm_up_start(const World *world, const ChannelSetup *setup, Callback *on_done);
void warm_up_free(WarmUp *warm_up); // accepts NULL

#endif
