// The histories of the runs that a daemon's users look at. It holds a few, for a short while, in bounded memory.
#ifndef ASKEW_HISTORY_CACHE_H
#define ASKEW_HISTORY_CACHE_H

#include "view/history/history.h"

enum { CACHED_HISTORIES = 16 };

typedef struct {
    History *history; // owned, or NULL
    int idle_sweeps;
} CachedHistory;

// Set the folder, and zero the rest.
typedef struct {
    const char *folder; // for history_bound_memory
    CachedHistory kept[CACHED_HISTORIES];
} HistoryCache;

// Valid until the cache is next used.
History *history_cache_get(HistoryCache *cache, const char *path, Error *error);
// Call it once a second. It drops the histories that have been idle for minutes, and those whose trace was deleted,
// since an open file keeps its space.
void history_cache_sweep(HistoryCache *cache);
void history_cache_clear(HistoryCache *cache);

#endif
