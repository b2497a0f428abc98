// Messages and progress on stderr.
#ifndef ASKEW_LOG_H
#define ASKEW_LOG_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

// "askew: ..." on a line of its own.
void log_line(const char *format, ...) PRINTF_LIKE(1);

// Redraws one line, only on a terminal, not in the first half second, and at most ten times a second.
void progress_show(const char *format, ...) PRINTF_LIKE(1);
// A controller's `on_wait`. While its answers are slow, their number is shown as well.
void progress_count_answers(size_t new_answers, int64_t waited_us);
void progress_clear(void);

#endif
