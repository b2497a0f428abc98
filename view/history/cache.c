#include "view/history/cache.h"

#include <assert.h>
#include <malloc.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { MAX_IDLE_SECONDS = 600, IN_USE_SECONDS = 2, MAX_CACHE_BYTES = 26 << 20, MIN_THINNED_BYTES = 1 << 20 };

static void evict(CachedHistory *cached) {
    if (cached->history) {
        history_close(cached->history);
        free(cached->history);
        malloc_trim(0);
    }
    *cached = (CachedHistory){0};
}

// Looks the file up by name, since a network file system renames a deleted file while it is open.
static bool is_deleted(const History *history) {
    struct stat opened;
    struct stat named;
    return fstat(history->reader.lines.descriptor, &opened) != 0 || stat(history->path, &named) != 0 ||
           opened.st_ino != named.st_ino;
}

// The history that has been idle longest is evicted first. Of two that are in use, it is the one that has loaded fewer
// events, so that some history always finishes loading.
static bool is_evicted_before(const CachedHistory *a, const CachedHistory *b) {
    bool both_are_busy = a->idle_seconds <= IN_USE_SECONDS && b->idle_seconds <= IN_USE_SECONDS;
    return both_are_busy ? a->history->count < b->history->count : a->idle_seconds > b->idle_seconds;
}

// Returns NULL if the cache holds no history other than `excluded`.
static CachedHistory *next_to_evict(HistoryCache *cache, const CachedHistory *excluded) {
    CachedHistory *first = NULL;
    for (CachedHistory *cached = cache->kept; cached < cache->kept + CACHED_HISTORIES; cached++) {
        first = cached->history && cached != excluded && (!first || is_evicted_before(cached, first)) ? cached : first;
    }
    return first;
}

// Frees some memory if the cache is too large, and returns whether it did. Losing checkpoints only makes seeking
// slower, so they are thinned before any history is evicted.
static bool shrink(HistoryCache *cache, const CachedHistory *excluded) {
    size_t bytes = 0;
    Checkpoints *largest = &excluded->history->checkpoints;
    for (CachedHistory *cached = cache->kept; cached < cache->kept + CACHED_HISTORIES; cached++) {
        if (cached->history) {
            bytes += history_bytes(cached->history);
            largest = cached->history->checkpoints.bytes > largest->bytes ? &cached->history->checkpoints : largest;
        }
    }
    CachedHistory *other = next_to_evict(cache, excluded);
    if (bytes > MAX_CACHE_BYTES && largest->bytes > MIN_THINNED_BYTES) {
        checkpoints_thin(largest);
    } else if (bytes > MAX_CACHE_BYTES && other) {
        evict(other);
    } else {
        return false;
    }
    return true;
}

// Returns the slot that holds the trace, or else an empty one. The other histories release their mapped pages.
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
    CachedHistory *slot = found ? found : empty ? empty : next_to_evict(cache, NULL);
    evict(slot);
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
    slot->idle_seconds = 0;
    while (shrink(cache, slot)) {
    }
    assert(slot->history); // shrinking never evicts the history that was asked for
    return slot->history;
}

// A history that ran out of disk space is evicted soon, which frees its files and lets the next request try again.
void history_cache_expire(HistoryCache *cache) {
    for (CachedHistory *cached = cache->kept; cached < cache->kept + CACHED_HISTORIES; cached++) {
        if (cached->history && (cached->idle_seconds++ > (cached->history->is_out_of_space ? 1 : MAX_IDLE_SECONDS) ||
                                is_deleted(cached->history))) {
            evict(cached);
        }
    }
}

void history_cache_clear(HistoryCache *cache) {
    for (int slot = 0; slot < CACHED_HISTORIES; slot++) {
        evict(&cache->kept[slot]);
    }
}
