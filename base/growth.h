// Arrays that grow by doubling.
#ifndef ASKEW_BASE_GROWTH_H
#define ASKEW_BASE_GROWTH_H

#include "base/memory.h"

// Returns the array of `count` items with space for one more. The capacity is always the next power of two, so it need
// not be stored.
static inline void *grow_array(void *items, size_t count, size_t size) {
    return count & (count - 1) ? items : reallocate(items, count ? 2 * count : 1, size);
}

#endif
