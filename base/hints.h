// Hints to the compiler about the paths that a sweep takes millions of times a second. None changes a result.
#ifndef ASKEW_HINTS_H
#define ASKEW_HINTS_H

#include <stdbool.h>
#include <stdint.h>

#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#define RARELY(condition) __builtin_expect(!!(condition), 0)

// A hot loop takes in all that it calls, bar the functions marked to stay apart.
#define HOT_LOOP __attribute__((flatten))
#define NOINLINE __attribute__((noinline))

// `condition ? yes : no` with no branch, for a condition that is as good as random.
static inline int64_t choose(bool condition, int64_t yes, int64_t no) {
    return no ^ ((yes ^ no) & -(int64_t)condition);
}

#endif
