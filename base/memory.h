// Allocation that ends the process with exit code 4 instead of returning NULL.
#ifndef ASKEW_BASE_MEMORY_H
#define ASKEW_BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *allocate(size_t count, size_t size) __attribute__((returns_nonnull)); // zeroed
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void *duplicate(const void *block, size_t count, size_t size); // NULL if `block` is NULL
char *duplicate_string(const char *string);                    // NULL if `string` is NULL

// Makes GMP and cJSON allocate in the same way. Left alone, GMP aborts, and cJSON reports a syntax error. Call it first
// in `main`.
void memory_set_library_allocators(void);

#endif
