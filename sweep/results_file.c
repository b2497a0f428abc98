#include "sweep/results_file.h"

#include "base/limits.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16 };

ExitCode results_file_open(ResultsFile *file, const char *path, bool overwrite, Error *error) {
    struct stat found;
    bool is_new = lstat(path, &found) != 0;
    *file = (ResultsFile){.is_regular = output_is_regular(path)};
    line_file_init(&file->lines, path);
    if (!file->is_regular) {
        return EXIT_OK;
    }
    if (!line_file_open(&file->lines, error)) {
        bool is_locked = errno == EWOULDBLOCK;
        if (is_locked) {
            error_set(error, "another sweep is writing %s; give each sweep and each shard a file of its own",
                      excerpt(path).text);
        }
        return is_locked ? EXIT_BAD_INPUT : EXIT_FAILED;
    }
    file->is_new = is_new;
    file->may_resume = !overwrite;
    return EXIT_OK;
}

static bool refill(ResultsFile *file) {
    char bytes[READ_BYTES];
    ssize_t got = file->may_resume ? read(file->lines.descriptor, bytes, sizeof bytes) : 0;
    file->read_errno = got < 0 ? errno : file->read_errno;
    file->used = 0;
    text_clear(&file->buffer);
    text_add_bytes(&file->buffer, bytes, got > 0 ? (size_t)got : 0);
    return got > 0;
}

bool results_file_read(ResultsFile *file, int lines, Text *row) {
    text_clear(row);
    while (lines > 0 && row->length <= MAX_TRACE_LINE_BYTES) {
        if (file->used == file->buffer.length && !refill(file)) {
            return false;
        }
        const char *start = file->buffer.data + file->used;
        const char *newline = memchr(start, '\n', file->buffer.length - file->used);
        size_t length = newline ? (size_t)(newline + 1 - start) : file->buffer.length - file->used;
        text_add_bytes(row, start, length);
        file->used += length;
        lines -= newline != NULL;
    }
    return true;
}

bool results_file_was_readable(const ResultsFile *file, Error *error) {
    return !file->read_errno ||
           FAIL(error, "cannot read %s: %s", excerpt(file->lines.path).text, strerror(file->read_errno));
}

bool results_file_check_header(ResultsFile *file, const Text *line, Error *error) {
    const Text *header = &file->header;
    file->lines.size = line->length == header->length ? (off_t)line->length : 0;
    return (line->length <= header->length && memcmp(text_string(line), header->data, line->length) == 0) ||
           results_file_refuse(file, "exists, and is not a sweep's file as askew wrote it", error);
}

void results_file_keep(ResultsFile *file, size_t bytes) {
    file->lines.size += (off_t)bytes;
    file->units++;
}

bool results_file_refuse(const ResultsFile *file, const char *finding, Error *error) {
    return FAIL(error, "%s %s. It is left as it is; name another file, or replace it with --overwrite",
                excerpt(file->lines.path).text, finding);
}

bool results_file_refuse_row(const ResultsFile *file, int64_t index, Error *error) {
    Error finding;
    error_set(&finding, "holds another shard of this sweep, or has been edited: row %" PRId64 " is not the one due",
              index + 1);
    return results_file_refuse(file, finding.text, error);
}

bool results_file_append(ResultsFile *file, const Text *rows, Error *error) {
    if (!file->is_begun && file->lines.size == 0) {
        text_add(&file->lines.pending, file->header.data);
    }
    file->is_begun = true;
    text_add_bytes(&file->lines.pending, rows->data, rows->length);
    return line_file_flush(&file->lines, error);
}

bool results_file_close(ResultsFile *file, Error *error) {
    if (file->is_new && !file->is_begun) {
        unlink(file->lines.path);
    }
    text_free(&file->header);
    text_free(&file->buffer);
    return line_file_close(&file->lines, error);
}
