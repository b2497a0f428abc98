// A cache of the histories of the runs that a daemon's users are viewing. It holds a few, for a limited time, in
// bounded memory.
#ifndef ASKEW_VIEW_HISTORY_CACHE_H
#define ASKEW_VIEW_HISTORY_CACHE_H

#include "view/history/history.h"

enum { CACHED_HISTORIES = 16 };

typedef struct {
    History *history; // owned, or NULL
    int idle_seconds;
} CachedHistory;

// Set the folder, and zero the rest.
typedef struct {
    const char *folder; // for history_bound_memory
    CachedHistory kept[CACHED_HISTORIES];
} HistoryCache;

// Returns the history of the trace, which is valid until the cache is next used, or NULL if the trace cannot be opened.
History *history_cache_get(HistoryCache *cache, const char *path, Error *error);
// Call it once a second. It drops the histories that have been idle for ten minutes. It also drops those whose trace
// was deleted, since an open file keeps its disk space.
void history_cache_expire(HistoryCache *cache);
void history_cache_clear(HistoryCache *cache);

#endif
