#include "view/history/mapped_array.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/temporary_file.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MAX_HEAP_BYTES = 256 << 10, MAX_GROWTH_BYTES = 4 << 20 };

// These two return 0 or an errno. Disk blocks are allocated in advance, since a write to a mapping on a full disk would
// kill the process.
static int move_to_file(MappedArray *array, size_t bytes, const char *folder) {
    int descriptor = temporary_file_open(folder);
    int cause = descriptor < 0 ? errno : posix_fallocate(descriptor, 0, (off_t)bytes);
    void *items = cause ? MAP_FAILED : mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    if (items == MAP_FAILED) {
        cause = cause ? cause : errno;
        if (descriptor >= 0) {
            close(descriptor);
        }
        return cause;
    }
    if (array->items) {
        memcpy(items, array->items, array->bytes);
    }
    free(array->items);
    *array = (MappedArray){items, bytes, true, descriptor};
    return 0;
}

static int grow_file(MappedArray *array, size_t bytes) {
    int cause = posix_fallocate(array->descriptor, (off_t)array->bytes, (off_t)(bytes - array->bytes));
    void *items = cause ? MAP_FAILED : mremap(array->items, array->bytes, bytes, MREMAP_MAYMOVE);
    if (items == MAP_FAILED) {
        return cause ? cause : errno;
    }
    array->items = items;
    array->bytes = bytes;
    return 0;
}

bool mapped_array_reserve(MappedArray *array, size_t bytes, const char *folder, Error *error) {
    if (bytes <= array->bytes) {
        return true;
    }
    bytes += folder && bytes / 2 > MAX_GROWTH_BYTES ? MAX_GROWTH_BYTES : bytes / 2;
    if (!folder || bytes <= MAX_HEAP_BYTES) {
        assert(!array->is_mapped);
        array->items = reallocate(array->items, bytes, 1);
        array->bytes = bytes;
        return true;
    }
    int cause = array->is_mapped ? grow_file(array, bytes) : move_to_file(array, bytes, folder);
    return !cause || FAIL(error, "cannot write a temporary file in %s: %s", excerpt(folder).text, strerror(cause));
}

void mapped_array_release_pages(const MappedArray *array) {
    if (array->is_mapped) {
        madvise(array->items, array->bytes, MADV_DONTNEED);
    }
}

void mapped_array_free(MappedArray *array) {
    if (array->is_mapped) {
        munmap(array->items, array->bytes);
        close(array->descriptor);
    } else {
        free(array->items);
    }
    *array = (MappedArray){0};
}
