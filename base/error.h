// Failures that a user can cause are passed up as text, and each caller adds the context that it knows.
#ifndef ASKEW_BASE_ERROR_H
#define ASKEW_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum { EXIT_OK, EXIT_REFUTED, EXIT_BAD_INPUT, EXIT_UNDECIDED, EXIT_FAILED } ExitCode;

typedef struct {
    char text[2048];
} Error;

void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2);

// Both evaluate to false, so that a check can be written `return FAIL(error, ...)`. FAIL_IN puts "context: " before the
// existing text.
#define FAIL(...) (error_set(__VA_ARGS__), false)
#define FAIL_IN(...) (error_prefix(__VA_ARGS__), false)

#endif
