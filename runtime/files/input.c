#include "runtime/files/input.h"

#include "base/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <iconv.h>
#include <poll.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 1 << 16, LONG_LINE_BYTES = 1 << 20, CANCEL_CHECK_MS = 100 };

Excerpt input_name(const char *path) {
    return excerpt(strcmp(path, "-") == 0 ? "standard input" : path);
}

bool input_can_be_read_again(const char *path) {
    struct stat file;
    return strcmp(path, "-") != 0 && fnmatch("/dev/std*", path, 0) != 0 && fnmatch("/dev/fd/*", path, 0) != 0 &&
           fnmatch("/proc/*", path, 0) != 0 && stat(path, &file) == 0 && S_ISREG(file.st_mode);
}

static bool cannot_read(const char *path, Error *error) {
    int cause = errno;
    return FAIL(error, "cannot read %s: %s", input_name(path).text, strerror(cause));
}

static int open_input(const char *path) {
    return strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
}

static ssize_t read_chunk(int descriptor, Text *bytes) {
    char chunk[CHUNK_BYTES];
    ssize_t got;
    do {
        got = read(descriptor, chunk, sizeof chunk);
    } while (got < 0 && errno == EINTR);
    if (got >= 0) {
        text_add_bytes(bytes, chunk, (size_t)got);
    }
    return got;
}

bool input_read(const char *path, size_t limit, Text *bytes, Error *error) {
    int descriptor = open_input(path);
    if (descriptor < 0) {
        return cannot_read(path, error);
    }
    ssize_t got;
    do {
        got = read_chunk(descriptor, bytes);
    } while (got > 0 && bytes->length <= limit);
    bool is_complete =
        got == 0 || (got < 0 ? cannot_read(path, error)
                             : FAIL(error, "%s is larger than the limit of %zu bytes", input_name(path).text, limit));
    close(descriptor);
    return is_complete;
}

bool line_reader_open(LineReader *reader, const char *path, size_t line_limit, Error *error) {
    *reader = (LineReader){.path = path, .descriptor = open_input(path), .line_limit = line_limit};
    text_add(&reader->decoded, "");
    if (reader->descriptor < 0) {
        cannot_read(path, error);
        text_free(&reader->decoded);
    }
    return reader->descriptor >= 0;
}

void line_reader_close(LineReader *reader) {
    close(reader->descriptor);
    if (reader->converter) {
        iconv_close(reader->converter);
    }
    text_free(&reader->raw);
    text_free(&reader->decoded);
    text_free(&reader->line);
}

// Converts `raw` to UTF-8. A character that is split at the end of the chunk stays in `raw`.
static bool convert(LineReader *reader) {
    char *from = reader->raw.data;
    size_t left = reader->raw.length;
    int cause = E2BIG;
    while (cause == E2BIG) {
        char converted[CHUNK_BYTES];
        char *to = converted;
        size_t room = sizeof converted;
        cause = iconv(reader->converter, &from, &left, &to, &room) == (size_t)-1 ? errno : 0;
        text_add_bytes(&reader->decoded, converted, (size_t)(to - converted));
    }
    text_drop(&reader->raw, reader->raw.length - left);
    return cause != EILSEQ;
}

static bool wait_for_input(const LineReader *reader, Error *error) {
    struct pollfd input = {.fd = reader->descriptor, .events = POLLIN};
    while (reader->cancel && !is_cancelled(reader->cancel) && poll(&input, 1, CANCEL_CHECK_MS) <= 0) {
    }
    return !is_cancelled(reader->cancel) || FAIL(error, "interrupted");
}

static bool refill(LineReader *reader, Error *error) {
    text_drop(&reader->decoded, reader->consumed);
    reader->searched -= reader->consumed;
    reader->consumed = 0;
    if (!wait_for_input(reader, error)) {
        return false;
    }
    ssize_t got = read_chunk(reader->descriptor, &reader->raw);
    if (got == 0 && reader->supplier.append) {
        if (!reader->supplier.append(reader->supplier.context, error)) {
            return false;
        }
        got = read_chunk(reader->descriptor, &reader->raw);
    }
    if (got < 0) {
        return cannot_read(reader->path, error);
    }
    reader->ended = got == 0;
    if (!reader->started && reader->raw.length < 4 && !reader->ended) {
        return true;
    }
    const char *encoding = reader->started ? NULL : wide_encoding_of(reader->raw.data, reader->raw.length);
    reader->started = true;
    if (encoding) {
        iconv_t converter = iconv_open("UTF-8", encoding);
        reader->converter = (intptr_t)converter == -1 ? NULL : converter;
    }
    if (encoding || reader->converter) {
        return (reader->converter && convert(reader)) ||
               FAIL(error, "%s: cannot decode it; save it as UTF-8", input_name(reader->path).text);
    }
    text_add_bytes(&reader->decoded, reader->raw.data, reader->raw.length);
    text_clear(&reader->raw);
    return true;
}

// Moves `searched` to the next line ending. A CR at the end of a chunk does not count yet, since an LF may follow.
static bool find_ending(LineReader *reader) {
    const Text *decoded = &reader->decoded;
    while ((reader->searched += strcspn(decoded->data + reader->searched, reader->keeps_bytes ? "\n" : "\r\n")) <
           decoded->length) {
        char found = decoded->data[reader->searched];
        if (found) {
            return found == '\n' || reader->searched + 1 < decoded->length || reader->ended;
        }
        reader->searched++;
    }
    return false;
}

bool line_reader_has_line(LineReader *reader) {
    return find_ending(reader);
}

// Releases the memory that a long line took.
static void shrink(LineReader *reader) {
    Text unread = {0};
    text_add_bytes(&unread, reader->decoded.data + reader->consumed, reader->decoded.length - reader->consumed);
    text_free(&reader->decoded);
    reader->decoded = unread;
    reader->searched = reader->consumed = 0;
}

LineResult line_reader_next(LineReader *reader, Error *error) {
    bool has_ending;
    while (!(has_ending = find_ending(reader)) && !reader->ended) {
        if (reader->searched - reader->consumed > reader->line_limit) {
            error_set(error, "%s: line %ld is longer than the limit of %zu bytes", input_name(reader->path).text,
                      reader->line_number + 1, reader->line_limit);
            return LINE_FAILED;
        }
        if (!refill(reader, error)) {
            return LINE_FAILED;
        }
    }
    const char *start = reader->decoded.data + reader->consumed;
    size_t length = reader->searched - reader->consumed;
    if (!has_ending && length == 0) {
        return LINE_END;
    }
    reader->searched += !has_ending ? 0 : start[length] == '\r' && start[length + 1] == '\n' ? 2 : 1;
    reader->consumed = reader->searched;
    reader->cut_off = !has_ending;
    reader->line_number++;
    text_clear(&reader->line);
    if (reader->keeps_bytes) {
        text_add_bytes(&reader->line, start, length);
    } else {
        decode_narrow_text(&reader->line, start, length);
    }
    if (length > LONG_LINE_BYTES) {
        shrink(reader);
    }
    return LINE_READ;
}
