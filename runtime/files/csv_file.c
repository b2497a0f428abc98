#include "runtime/files/csv_file.h"

#include "base/limits.h"

#include <string.h>

bool csv_file_locate(const CsvFile *file, Error *error) {
    return FAIL_IN(error, "%s: line %ld", input_name(file->lines.path).text, file->lines.line_number);
}

// Returns LINE_READ for any line. `result` says whether that line completed a row.
static LineResult take_line(CsvFile *file, CsvResult *result, Error *error) {
    LineResult read = line_reader_next(&file->lines, error);
    if (read == LINE_END && !csv_finish(&file->reader, error)) {
        error_prefix(error, "%s", input_name(file->lines.path).text);
        return LINE_FAILED;
    }
    if (read != LINE_READ) {
        return read;
    }
    const Text *line = &file->lines.line;
    if (file->reader.separator && strlen(text_string(line)) < line->length && !file->lines.cut_off) {
        error_set(error, "it has a NUL byte, so the file is damaged");
        csv_file_locate(file, error);
        return LINE_FAILED;
    }
    const CsvReader *reader = &file->reader;
    bool has_header = reader->separator;
    Error cause;
    *result = csv_take_line(&file->reader, text_string(line), &cause);
    bool is_short = reader->row.in_quotes || (*result == CSV_FAILED && reader->row.count < reader->header.count);
    if (has_header && file->lines.cut_off && is_short) {
        file->is_truncated = true;
        return LINE_END;
    }
    if (*result == CSV_FAILED) {
        *error = cause;
        csv_file_locate(file, error);
        return LINE_FAILED;
    }
    return LINE_READ;
}

bool csv_file_open(CsvFile *file, const char *path, const char *const *required, Error *error) {
    return csv_file_open_supplied(file, path, (Supplier){0}, required, error);
}

bool csv_file_open_supplied(CsvFile *file, const char *path, Supplier supplier, const char *const *required,
                            Error *error) {
    *file = (CsvFile){.reader.required = required};
    if (!line_reader_open(&file->lines, path, MAX_TRACE_LINE_BYTES, error)) {
        return false;
    }
    file->lines.supplier = supplier;
    while (!file->reader.separator) {
        CsvResult result;
        if (take_line(file, &result, error) != LINE_READ) {
            csv_file_close(file);
            return false;
        }
    }
    return true;
}

void csv_file_keep_bytes_after(CsvFile *file, const Text *header) {
    LineReader *lines = &file->lines;
    if (lines->line_number == 1 && !lines->converter && lines->consumed == header->length &&
        memcmp(lines->decoded.data, header->data, header->length) == 0) {
        lines->keeps_bytes = file->reader.row.keeps_quoted_blanks = true;
    }
}

LineResult csv_file_next(CsvFile *file, Error *error) {
    CsvResult result = CSV_NO_ROW;
    LineResult read = LINE_READ;
    while (read == LINE_READ && result == CSV_NO_ROW) {
        read = take_line(file, &result, error);
    }
    return read;
}

void csv_file_close(CsvFile *file) {
    line_reader_close(&file->lines);
    csv_free(&file->reader);
}
