#include "runtime/controller/labelled_log.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

// One read empties a full pipe. A line longer than MAX_LINE_BYTES is split, and lines beyond MAX_HELD_BYTES are
// dropped.
enum { READ_BYTES = 1 << 16, MAX_LINE_BYTES = 1 << 20, MAX_HELD_BYTES = 1 << 20 };

// Uses a single write, so that the lines of several robots do not mix. On a terminal it replaces the progress line.
static void print_line(const char *label, const char *line, size_t size) {
    Text whole = {0};
    text_printf(&whole, "%s[%s] ", isatty(STDERR_FILENO) ? "\r\033[K" : "", label);
    text_add_bytes(&whole, line, size);
    fwrite(whole.data, 1, whole.length, stderr);
    text_free(&whole);
}

static size_t line_size(const Text *text, size_t start) {
    const char *end = memchr(text->data + start, '\n', text->length - start);
    return end ? (size_t)(end + 1 - text->data) - start : 0;
}

static void forget_held(Text *held, const char *line, size_t size) {
    for (size_t at = 0; at < held->length; at += line_size(held, at)) {
        if (line_size(held, at) == size && memcmp(held->data + at, line, size) == 0) {
            memmove(held->data + at, held->data + at + size, held->length - at - size);
            text_end_at(held, held->data + held->length - size);
            return;
        }
    }
}

static void forward_lines(LabelledLog *log) {
    size_t used = 0;
    for (size_t size; (size = line_size(&log->partial, used)); used += size) {
        const char *line = log->partial.data + used;
        if (!log->is_holding) {
            forget_held(&log->held, line, size);
            print_line(text_string(&log->label), line, size);
        } else if (log->held.length < MAX_HELD_BYTES) {
            text_add_bytes(&log->held, line, size);
        }
    }
    text_drop(&log->partial, used);
}

void labelled_log_end_line(LabelledLog *log) {
    if (log->partial.length) {
        text_add(&log->partial, "\n");
        forward_lines(log);
    }
}

bool labelled_log_read(LabelledLog *log, int descriptor) {
    char bytes[READ_BYTES];
    ssize_t got = read(descriptor, bytes, sizeof bytes);
    if (got > 0) {
        log->has_text = true;
        text_add_bytes(&log->partial, bytes, (size_t)got);
        forward_lines(log);
    }
    if (log->partial.length > MAX_LINE_BYTES) {
        labelled_log_end_line(log);
    }
    return got != 0;
}

void labelled_log_release(LabelledLog *log, const char *label) {
    for (size_t at = 0; at < log->held.length; at += line_size(&log->held, at)) {
        print_line(label, log->held.data + at, line_size(&log->held, at));
    }
    text_clear(&log->held);
}

void labelled_log_free(LabelledLog *log) {
    text_free(&log->label);
    text_free(&log->partial);
    text_free(&log->held);
    *log = (LabelledLog){0};
}
