#include "platform/log.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <uv.h>

enum { FIRST_DRAW_MS = 500, REDRAW_MS = 100, STALE_MS = 1000, FIRST_NOTE_MS = 5000, SLOW_ANSWER_MS = 2 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_drawn;
static uint64_t next_draw_ms, changed_ms;
static char job_line[256];
static struct {
    size_t count;
    double waited_ms, next_note_ms;
} answers = {.next_note_ms = FIRST_NOTE_MS};

static uint64_t clock_ms(void) {
    return uv_hrtime() / 1000000;
}

void log_line(const char *format, ...) {
    char line[2 * sizeof(Error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    progress_clear();
    fprintf(stderr, "askew: %s\n", line);
}

void log_lines(const char *lines) {
    for (const char *line = lines; *line; line += strcspn(line, "\n") + 1) {
        log_line("%.*s", (int)strcspn(line, "\n"), line);
    }
}

static bool may_draw(uint64_t now_ms) {
    if (next_draw_ms == 0) {
        next_draw_ms = isatty(STDERR_FILENO) ? now_ms + FIRST_DRAW_MS : UINT64_MAX;
    }
    return now_ms >= next_draw_ms;
}

static bool controller_is_slow(void) {
    return answers.waited_ms > FIRST_DRAW_MS && answers.waited_ms > (double)answers.count * SLOW_ANSWER_MS;
}

static void draw(uint64_t now_ms) {
    char more[64] = "";
    if (controller_is_slow()) {
        snprintf(more, sizeof more, "%zu answers from the controller", answers.count);
    }
    fprintf(stderr, "\r%s%s%s\033[K", job_line, *job_line && *more ? "; " : "", more);
    next_draw_ms = now_ms + REDRAW_MS;
    is_drawn = true;
}

void progress_show(const char *format, ...) {
    uint64_t now_ms = clock_ms();
    pthread_mutex_lock(&lock);
    if (may_draw(now_ms)) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(job_line, sizeof job_line, format, arguments);
        va_end(arguments);
        draw(now_ms);
        changed_ms = now_ms;
    }
    pthread_mutex_unlock(&lock);
}

// Without a terminal it prints a note instead: after five seconds of waiting, and each time that the wait has doubled.
void progress_count_answers(size_t new_answers, int64_t waited_us) {
    uint64_t now_ms = clock_ms();
    pthread_mutex_lock(&lock);
    answers.count += new_answers;
    answers.waited_ms += (double)waited_us / 1000;
    if (may_draw(now_ms) && controller_is_slow() && now_ms - changed_ms >= STALE_MS) {
        draw(now_ms);
    } else if (next_draw_ms == UINT64_MAX && controller_is_slow() && answers.waited_ms >= answers.next_note_ms) {
        answers.next_note_ms *= 2;
        fprintf(stderr, "askew: note: the controller is slow: %zu answers have taken it %.0f s so far\n", answers.count,
                answers.waited_ms / 1000);
    }
    pthread_mutex_unlock(&lock);
}

void progress_clear(void) {
    pthread_mutex_lock(&lock);
    if (is_drawn) {
        fputs("\r\033[K", stderr);
        is_drawn = false;
    }
    pthread_mutex_unlock(&lock);
}
