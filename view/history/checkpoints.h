// Copies of a playback on its way through a trace, from which any moment is reached quickly.
#ifndef ASKEW_CHECKPOINTS_H
#define ASKEW_CHECKPOINTS_H

#include "scheduler/adversary/playback.h"

// Starts as {.most_bytes = ...}.
typedef struct {
    size_t most_bytes;
    struct Checkpoint *items; // owned, in order
    size_t count, bytes;
    int thinnings; // each has doubled the spacing
} Checkpoints;

// Keeps a copy if one is due.
void checkpoints_offer(Checkpoints *checkpoints, const Playback *playback);
// Begins `playback` at the last checkpoint that has played at most this many entries, or at the start.
void checkpoints_resume(const Checkpoints *checkpoints, Recording *recording, size_t played, Playback *playback,
                        PlaybackHooks hooks);
// Drops every other one, and doubles the spacing of those to come.
void checkpoints_thin(Checkpoints *checkpoints);
void checkpoints_drop_after(Checkpoints *checkpoints, size_t played);
void checkpoints_free(Checkpoints *checkpoints);

#endif
