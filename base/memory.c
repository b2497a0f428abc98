#include "base/memory.h"

#include "base/error.h"

#include <cjson/cJSON.h>
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *exit_if_null(void *block) {
    if (!block) {
        fputs("askew: out of memory\n", stderr);
        _Exit(EXIT_FAILED);
    }
    return block;
}

void *allocate(size_t count, size_t size) {
    return exit_if_null(calloc(count ? count : 1, size));
}

void *reallocate(void *block, size_t count, size_t size) {
    return exit_if_null(reallocarray(block, count ? count : 1, size));
}

void *duplicate(const void *block, size_t count, size_t size) {
    return block ? memcpy(reallocate(NULL, count, size), block, count * size) : NULL;
}

char *duplicate_string(const char *string) {
    return string ? duplicate(string, strlen(string) + 1, 1) : NULL;
}

static void *allocate_bytes(size_t size) {
    return exit_if_null(malloc(size ? size : 1));
}

static void *reallocate_bytes(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return reallocate(block, size, 1);
}

void memory_set_library_allocators(void) {
    mp_set_memory_functions(allocate_bytes, reallocate_bytes, NULL);
    cJSON_InitHooks(&(cJSON_Hooks){allocate_bytes, free});
}
