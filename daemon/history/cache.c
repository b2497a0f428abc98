#include "daemon/history/cache.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { MOST_IDLE_SWEEPS = 600, MOST_WORLD_BYTES = 32 << 20 };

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

// The slot that holds the trace, or else the one to put it in.
static int slot_for(const HistoryCache *cache, const char *path) {
    int empty = CACHED_HISTORIES - 1;
    for (int slot = 0; slot < CACHED_HISTORIES; slot++) {
        const History *history = cache->kept[slot].history;
        if (history && strcmp(history->path, path) == 0) {
            return slot;
        }
        empty = history ? empty : slot;
    }
    return empty;
}

static void shrink_the_others(HistoryCache *cache) {
    size_t bytes = cache->kept[0].history->checkpoints.most_bytes;
    for (CachedHistory *cached = cache->kept + 1; cached < cache->kept + CACHED_HISTORIES; cached++) {
        bytes += cached->history ? cached->history->checkpoints.bytes + world_bytes(&cached->history->latest.world) : 0;
        if (bytes > MOST_WORLD_BYTES) {
            forget(cached);
        } else if (cached->history) {
            history_release_pages(cached->history);
        }
    }
}

History *history_cache_get(HistoryCache *cache, const char *path, Error *error) {
    int slot = slot_for(cache, path);
    History *history = cache->kept[slot].history;
    if (!history || strcmp(history->path, path) != 0 || is_deleted(history)) {
        history = allocate(1, sizeof(History));
        if (!history_open(history, path, NULL, error)) {
            free(history);
            return NULL;
        }
        history_bound_memory(history, cache->folder);
        forget(&cache->kept[slot]);
    }
    memmove(cache->kept + 1, cache->kept, (size_t)slot * sizeof(CachedHistory));
    cache->kept[0] = (CachedHistory){history, 0};
    shrink_the_others(cache);
    return history;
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
