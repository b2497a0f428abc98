#include "view/history/cache.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { MOST_IDLE_SWEEPS = 600, MOST_BUSY_SWEEPS = 2, MOST_BYTES = 26 << 20, FEW_CHECKPOINT_BYTES = 1 << 20 };

static void forget(CachedHistory *cached) {
    if (cached->history) {
        history_close(cached->history);
        free(cached->history);
        malloc_trim(0);
    }
    *cached = (CachedHistory){0};
}

// By its name, since a network file system keeps a deleted file under another while it is open.
static bool is_deleted(const History *history) {
    struct stat opened;
    struct stat named;
    return fstat(history->reader.lines.descriptor, &opened) != 0 || stat(history->path, &named) != 0 ||
           opened.st_ino != named.st_ino;
}

// The one that has been idle longest. Where all are in use, the one that has read least, so that some always finish.
static bool goes_before(const CachedHistory *a, const CachedHistory *b) {
    bool both_are_busy = a->idle_sweeps <= MOST_BUSY_SWEEPS && b->idle_sweeps <= MOST_BUSY_SWEEPS;
    return both_are_busy ? a->history->count < b->history->count : a->idle_sweeps > b->idle_sweeps;
}

// NULL where there is no other than `spared`.
static CachedHistory *least_needed(HistoryCache *cache, const CachedHistory *spared) {
    CachedHistory *least = NULL;
    for (CachedHistory *cached = cache->kept; cached < cache->kept + CACHED_HISTORIES; cached++) {
        least = cached->history && cached != spared && (!least || goes_before(cached, least)) ? cached : least;
    }
    return least;
}

// Fewer checkpoints only make seeking slower, so they go before any history does. False once all fits.
static bool shrink(HistoryCache *cache, const CachedHistory *spared) {
    size_t bytes = 0;
    Checkpoints *most = &spared->history->checkpoints;
    for (CachedHistory *cached = cache->kept; cached < cache->kept + CACHED_HISTORIES; cached++) {
        if (cached->history) {
            bytes += history_bytes(cached->history);
            most = cached->history->checkpoints.bytes > most->bytes ? &cached->history->checkpoints : most;
        }
    }
    CachedHistory *other = least_needed(cache, spared);
    if (bytes > MOST_BYTES && most->bytes > FEW_CHECKPOINT_BYTES) {
        checkpoints_thin(most);
    } else if (bytes > MOST_BYTES && other) {
        forget(other);
    } else {
        return false;
    }
    return true;
}

// The slot that holds the trace, or else an empty one.
static CachedHistory *slot_for(HistoryCache *cache, const char *path) {
    CachedHistory *found = NULL;
    CachedHistory *empty = NULL;
    for (CachedHistory *cached = cache->kept; cached < cache->kept + CACHED_HISTORIES; cached++) {
        if (!cached->history) {
            empty = cached;
        } else if (strcmp(cached->history->path, path) == 0) {
            found = cached;
        } else {
            history_release_pages(cached->history);
        }
    }
    if (found && !is_deleted(found->history)) {
        return found;
    }
    CachedHistory *slot = found ? found : empty ? empty : least_needed(cache, NULL);
    forget(slot);
    return slot;
}

History *history_cache_get(HistoryCache *cache, const char *path, Error *error) {
    CachedHistory *slot = slot_for(cache, path);
    if (!slot->history) {
        History *history = allocate(1, sizeof(History));
        if (!history_open(history, path, NULL, NULL, error)) {
            free(history);
            return NULL;
        }
        history_bound_memory(history, cache->folder);
        slot->history = history;
    }
    slot->idle_sweeps = 0;
    while (shrink(cache, slot)) {
    }
    return slot->history;
}

// One that ran out of room goes soon, which frees its files and lets the next request try again.
void history_cache_sweep(HistoryCache *cache) {
    for (CachedHistory *cached = cache->kept; cached < cache->kept + CACHED_HISTORIES; cached++) {
        if (cached->history && (cached->idle_sweeps++ > (cached->history->lacks_room ? 1 : MOST_IDLE_SWEEPS) ||
                                is_deleted(cached->history))) {
            forget(cached);
        }
    }
}

void history_cache_clear(HistoryCache *cache) {
    for (int slot = 0; slot < CACHED_HISTORIES; slot++) {
        forget(&cache->kept[slot]);
    }
}
