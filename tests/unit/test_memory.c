// Libraries that run out of memory end the process as askew's own allocations do.
#include "base/error.h"
#include "base/memory.h"
#include "tests/unit/suite.h"

#include <cjson/cJSON.h>
#include <gmp.h>
#include <stdint.h>

// More than any machine has.
static const size_t TOO_MANY_BYTES = SIZE_MAX / 4;

// ASan would otherwise end the process itself.
const char *__asan_default_options(void);  // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
const char *__asan_default_options(void) { // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
    return "allocator_may_return_null=1";
}

START_TEST(cjson_exits) {
    memory_set_library_allocators();
    cJSON_free(cJSON_malloc(TOO_MANY_BYTES));
}
END_TEST

START_TEST(gmp_exits) {
    void *(*gmp_allocate)(size_t);
    void *(*gmp_reallocate)(void *, size_t, size_t);
    memory_set_library_allocators();
    mp_get_memory_functions(&gmp_allocate, &gmp_reallocate, NULL);
    gmp_reallocate(gmp_allocate(_i ? 1 : TOO_MANY_BYTES), 1, TOO_MANY_BYTES);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_exit_test(tests, cjson_exits, EXIT_FAILED);
    tcase_add_loop_exit_test(tests, gmp_exits, EXIT_FAILED, 0, 2);
}
