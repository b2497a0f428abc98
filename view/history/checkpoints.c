// The length of a trace is not known in advance, so checkpoints start close together. When they reach the limit on
// their number or their memory, every second one is dropped and the spacing doubles. They therefore stay spread over
// the whole trace, in bounded memory.
#include "view/history/checkpoints.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

enum { FIRST_SPACING = 128, MAX_CHECKPOINTS = 2048 };
// Exact positions can gain digits without limit. Checkpoints are then spaced further apart, so that they use at most
// this much memory for each event and robot.
enum { BYTES_PER_EVENT_AND_ROBOT = 4 };

typedef struct Checkpoint {
    Playback playback;
    size_t bytes;
} Checkpoint;

static void drop(Checkpoints *checkpoints, Checkpoint *checkpoint) {
    assert(checkpoints->bytes >= checkpoint->bytes);
    checkpoints->bytes -= checkpoint->bytes;
    playback_free(&checkpoint->playback);
}

void checkpoints_thin(Checkpoints *checkpoints) {
    size_t kept = 0;
    for (size_t i = 0; i < checkpoints->count; i++) {
        if (i % 2) {
            checkpoints->items[kept++] = checkpoints->items[i];
        } else {
            drop(checkpoints, &checkpoints->items[i]);
        }
    }
    checkpoints->count = kept;
    checkpoints->thinnings++;
}

void checkpoints_offer(Checkpoints *checkpoints, const Playback *playback) {
    const World *world = &playback->world;
    size_t last = checkpoints->count ? checkpoints->items[checkpoints->count - 1].playback.played : 0;
    assert(playback->played >= last); // after a rewind, the later checkpoints must have been dropped
    size_t since = playback->played - last;
    if (since < (size_t)FIRST_SPACING << checkpoints->thinnings || playback->overran) {
        return;
    }
    size_t bytes = world_bytes(world);
    if (bytes > since * (size_t)world->count * BYTES_PER_EVENT_AND_ROBOT || bytes > checkpoints->max_bytes) {
        return;
    }
    while (checkpoints->count == MAX_CHECKPOINTS || checkpoints->bytes + bytes > checkpoints->max_bytes) {
        checkpoints_thin(checkpoints);
    }
    checkpoints->items = checkpoints->items ? checkpoints->items : allocate(MAX_CHECKPOINTS, sizeof(Checkpoint));
    Checkpoint *added = &checkpoints->items[checkpoints->count++];
    playback_copy(&added->playback, playback, (PlaybackHooks){0});
    added->bytes = bytes;
    checkpoints->bytes += bytes;
}

void checkpoints_resume(const Checkpoints *checkpoints, Recording *recording, size_t played, Playback *playback,
                        PlaybackHooks hooks) {
    size_t usable = checkpoints->count;
    while (usable > 0 && checkpoints->items[usable - 1].playback.played > played) {
        usable--;
    }
    if (usable) {
        playback_copy(playback, &checkpoints->items[usable - 1].playback, hooks);
    } else {
        playback_init(playback, recording, hooks);
    }
}

void checkpoints_drop_after(Checkpoints *checkpoints, size_t played) {
    while (checkpoints->count > 0 && checkpoints->items[checkpoints->count - 1].playback.played > played) {
        drop(checkpoints, &checkpoints->items[--checkpoints->count]);
    }
}

void checkpoints_free(Checkpoints *checkpoints) {
    checkpoints_drop_after(checkpoints, 0);
    assert(checkpoints->count == 0 && checkpoints->bytes == 0);
    free(checkpoints->items);
}
