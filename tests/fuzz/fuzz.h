// Each fuzz_*.c is a libFuzzer target. Beyond the sanitizers' checks, it aborts where a property fails.
#ifndef ASKEW_TESTS_FUZZ_FUZZ_H
#define ASKEW_TESTS_FUZZ_FUZZ_H

#include <assert.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// A path from which the bytes can be read, until the next call.
static inline const char *as_file(const uint8_t *data, size_t size) {
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    int failed = ftruncate(descriptor, 0) != 0 || pwrite(descriptor, data, size, 0) != (ssize_t)size;
    assert(!failed);
    return path;
}

#endif
