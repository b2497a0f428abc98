// Copies of a playback at intervals along a trace, from which any event can be reached by a short replay.
#ifndef ASKEW_VIEW_HISTORY_CHECKPOINTS_H
#define ASKEW_VIEW_HISTORY_CHECKPOINTS_H

#include "scheduler/execution/playback.h"

// Starts as {.max_bytes = ...}.
typedef struct {
    size_t max_bytes;
    struct Checkpoint *items; // owned, in order
    size_t count, bytes;
    int thinnings; // each has doubled the spacing
} Checkpoints;

// Keeps a copy of the playback if it is far enough past the last checkpoint.
void checkpoints_offer(Checkpoints *checkpoints, const Playback *playback);
// Initialises `playback` from the last checkpoint that has played at most `played` entries, or from the start.
void checkpoints_resume(const Checkpoints *checkpoints, Recording *recording, size_t played, Playback *playback,
                        PlaybackHooks hooks);
// Drops every second checkpoint, and doubles the spacing of future ones.
void checkpoints_thin(Checkpoints *checkpoints);
void checkpoints_drop_after(Checkpoints *checkpoints, size_t played);
void checkpoints_free(Checkpoints *checkpoints);

#endif
