#include "sweep/sheet.h"

#include "base/limits.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16 };

ExitCode sheet_open(Sheet *sheet, const Arguments *arguments, Error *error) {
    const char *path = flag_value(arguments, "out");
    struct stat found;
    bool is_new = lstat(path, &found) != 0;
    *sheet = (Sheet){.is_regular = output_is_regular(path)};
    line_file_init(&sheet->file, path);
    if (!sheet->is_regular) {
        return EXIT_OK;
    }
    if (!line_file_open(&sheet->file, error)) {
        bool is_locked = errno == EWOULDBLOCK;
        if (is_locked) {
            error_set(error, "another sweep is writing %s; give each sweep and each shard a file of its own",
                      excerpt(path).text);
        }
        return is_locked ? EXIT_BAD_INPUT : EXIT_FAILED;
    }
    sheet->is_new = is_new;
    sheet->is_read = !flag_value(arguments, "overwrite");
    return EXIT_OK;
}

static bool refill(Sheet *sheet) {
    char bytes[READ_BYTES];
    ssize_t got = sheet->is_read ? read(sheet->file.descriptor, bytes, sizeof bytes) : 0;
    sheet->cause = got < 0 ? errno : sheet->cause;
    sheet->used = 0;
    text_clear(&sheet->buffer);
    text_add_bytes(&sheet->buffer, bytes, got > 0 ? (size_t)got : 0);
    return got > 0;
}

bool sheet_read(Sheet *sheet, int lines, Text *row) {
    text_clear(row);
    while (lines > 0 && row->length <= MAX_TRACE_LINE_BYTES) {
        if (sheet->used == sheet->buffer.length && !refill(sheet)) {
            return false;
        }
        const char *start = sheet->buffer.data + sheet->used;
        const char *newline = memchr(start, '\n', sheet->buffer.length - sheet->used);
        size_t length = newline ? (size_t)(newline + 1 - start) : sheet->buffer.length - sheet->used;
        text_add_bytes(row, start, length);
        sheet->used += length;
        lines -= newline != NULL;
    }
    return true;
}

bool sheet_was_readable(const Sheet *sheet, Error *error) {
    return !sheet->cause || FAIL(error, "cannot read %s: %s", excerpt(sheet->file.path).text, strerror(sheet->cause));
}

bool sheet_check_header(Sheet *sheet, const Text *line, Error *error) {
    const Text *header = &sheet->header;
    sheet->file.size = line->length == header->length ? (off_t)line->length : 0;
    return (line->length <= header->length && memcmp(text_string(line), header->data, line->length) == 0) ||
           sheet_refuse(sheet, "exists, and is not a sweep's file as askew wrote it", error);
}

void sheet_keep(Sheet *sheet, size_t bytes) {
    sheet->file.size += (off_t)bytes;
    sheet->units++;
}

bool sheet_refuse(const Sheet *sheet, const char *finding, Error *error) {
    return FAIL(error, "%s %s. It is left as it is; name another file, or replace it with --overwrite",
                excerpt(sheet->file.path).text, finding);
}

bool sheet_refuse_row(const Sheet *sheet, int64_t index, Error *error) {
    Error finding;
    error_set(&finding, "holds another shard of this sweep, or has been edited: row %" PRId64 " is not the one due",
              index + 1);
    return sheet_refuse(sheet, finding.text, error);
}

bool sheet_append(Sheet *sheet, const Text *rows, Error *error) {
    if (!sheet->is_begun && sheet->file.size == 0) {
        text_add(&sheet->file.pending, sheet->header.data);
    }
    sheet->is_begun = true;
    text_add_bytes(&sheet->file.pending, rows->data, rows->length);
    return line_file_flush(&sheet->file, error);
}

bool sheet_close(Sheet *sheet, Error *error) {
    if (sheet->is_new && !sheet->is_begun) {
        unlink(sheet->file.path);
    }
    text_free(&sheet->header);
    text_free(&sheet->buffer);
    return line_file_close(&sheet->file, error);
}
