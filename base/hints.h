// Optimisation hints for the code that a sweep runs millions of times a second. None of them changes a result.
#ifndef ASKEW_BASE_HINTS_H
#define ASKEW_BASE_HINTS_H

#include <stdbool.h>
#include <stdint.h>

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// A HOT_LOOP function inlines everything that it calls, except functions marked NOINLINE.
#define HOT_LOOP __attribute__((flatten))
#define NOINLINE __attribute__((noinline))

// `condition ? yes : no` without a branch, for a condition that the processor cannot predict.
static inline int64_t choose(bool condition, int64_t yes, int64_t no) {
    return no ^ ((yes ^ no) & -(int64_t)condition);
}

#endif
