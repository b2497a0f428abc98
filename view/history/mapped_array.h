// An array that moves into a memory-mapped temporary file once it is large, so that its pages can leave the process's
// memory.
#ifndef ASKEW_VIEW_HISTORY_MAPPED_ARRAY_H
#define ASKEW_VIEW_HISTORY_MAPPED_ARRAY_H

#include "base/error.h"

#include <stddef.h>

// Starts as {0}, or with a block from the heap and its size.
typedef struct {
    void *items;
    size_t bytes;
    bool is_mapped;
    int descriptor; // only if it is mapped
} MappedArray;

// Makes the array at least this large, which may move the items. The file is created in `folder`. If that is NULL, the
// array stays on the heap, and the call cannot fail.
bool mapped_array_reserve(MappedArray *array, size_t bytes, const char *folder, Error *error);
// Pointers stay valid, since a page is read back when it is next used.
void mapped_array_release_pages(const MappedArray *array);
void mapped_array_free(MappedArray *array);

#endif
