// Arrays that grow by doubling.
#ifndef ASKEW_GROWTH_H
#define ASKEW_GROWTH_H

#include "base/memory.h"

// Gives an array of `count` items room for one more. Its capacity is the next power of two, so it needs no field.
static inline void *make_room(void *items, size_t count, size_t size) {
    return count & (count - 1) ? items : reallocate(items, count ? 2 * count : 1, size);
}

#endif
