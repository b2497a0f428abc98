// Messages and progress on stderr.
#ifndef ASKEW_PLATFORM_LOG_H
#define ASKEW_PLATFORM_LOG_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

// Prints "askew: ..." on a line of its own.
void log_line(const char *format, ...) PRINTF_LIKE(1);
// Does so for each line of the text. Each must end with a newline.
void log_lines(const char *lines);

// Redraws the progress line. It draws only on a terminal, not in the first half second, and at most ten times a second.
void progress_show(const char *format, ...) PRINTF_LIKE(1);
// For use as a controller's `on_wait`. While the controller is slow, the progress line also counts its answers.
void progress_count_answers(size_t new_answers, int64_t waited_us);
void progress_clear(void);

#endif
