// Reads CSV without being told its dialect. The separator is the first candidate that splits a line into the required
// columns. The decimal mark is learnt from the first cell that can be read in only one way, such as 0,5. A number like
// 1,234 is ambiguous until then: it is read as a decimal if its mark is the usual one for the separator, and is refused
// otherwise.
#include "base/csv.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { MAX_LINES_ABOVE = 20, NUMBER_BYTES = 64 };

void csv_add_text(Text *out, const char *text) {
    char first = text[strspn(text, " \t\r\n")];
    bool is_formula = first && strchr("=+-@", first);
    bool needs_quotes = strpbrk(text, "\",;\t\r\n");
    text_add(out, needs_quotes ? "\"" : "");
    text_add(out, is_formula ? "'" : "");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        text_add_bytes(out, text, (size_t)(quote + 1 - text));
        text_add(out, "\"");
    }
    text_add(out, text);
    text_add(out, needs_quotes ? "\"" : "");
}

// Returns the size in bytes of the space character at `at`, or 0.
static size_t blank_size(const char *at) {
    static const char *const wide_blanks[] = {"\u00a0", "\u2009", "\u202f", "\u200b"};
    for (size_t i = 0; (unsigned char)*at >= 0x80 && i < COUNT_OF(wide_blanks); i++) {
        if (strncmp(at, wide_blanks[i], strlen(wide_blanks[i])) == 0) {
            return strlen(wide_blanks[i]);
        }
    }
    return *at == ' ' || *at == '\t';
}

static const char *cell_of(const CsvRow *row, int column) {
    return column >= 0 && column < row->count ? row->bytes.data + row->starts[column] : "";
}

static const char *begin_cell(CsvRow *row, const char *at, char separator) {
    if (row->count == row->capacity) {
        row->capacity = 2 * row->capacity + 16;
        row->starts = reallocate(row->starts, (size_t)row->capacity, sizeof *row->starts);
    }
    row->starts[row->count++] = row->bytes.length;
    while (*at != separator && blank_size(at)) {
        at += blank_size(at);
    }
    row->in_quotes = row->is_quoted = *at == '"';
    return at + row->in_quotes;
}

// Trims the cell at both ends. The longest space character has three bytes.
static void end_cell(CsvRow *row) {
    size_t *start = &row->starts[row->count - 1];
    while (blank_size(row->bytes.data + *start)) {
        *start += blank_size(row->bytes.data + *start);
    }
    for (size_t size = 1; size <= 3 && size <= row->bytes.length - *start; size++) {
        if (blank_size(row->bytes.data + row->bytes.length - size) == size) {
            row->bytes.length -= size;
            size = 0;
        }
    }
    text_add_bytes(&row->bytes, "", 1);
}

static const char *take_quoted(CsvRow *row, const char *at) {
    while (row->in_quotes && *at) {
        size_t length = strcspn(at, "\"");
        bool is_doubled = at[length] && at[length + 1] == '"';
        text_add_bytes(&row->bytes, at, length + is_doubled);
        row->in_quotes = is_doubled || !at[length];
        at += length + (at[length] != '\0') + is_doubled;
    }
    return at;
}

static void split(CsvRow *row, const char *at, char separator) {
    if (row->in_quotes) {
        text_add(&row->bytes, "\n");
    } else {
        text_clear(&row->bytes);
        row->count = 0;
        at = begin_cell(row, at, separator);
    }
    for (at = take_quoted(row, at); !row->in_quotes; at = take_quoted(row, begin_cell(row, at + 1, separator))) {
        const char *end = strchrnul(at, separator);
        size_t length = (size_t)(end - at) - (!*end && end > at && end[-1] == '\r'); // a line may still have its CR
        text_add_bytes(&row->bytes, at, length);
        if (row->keeps_quoted_blanks && row->is_quoted && length == 0) {
            text_add_bytes(&row->bytes, "", 1);
        } else {
            end_cell(row);
        }
        if (!*end) {
            return;
        }
        at = end;
    }
}

// Returns the number of cells, not counting empty ones at the end of the row.
static int filled_count(const CsvRow *row) {
    int count = row->count;
    while (count > 0 && !*cell_of(row, count - 1)) {
        count--;
    }
    return count;
}

static int column_in(const CsvRow *header, const char *name) {
    for (int column = 0; column < header->count; column++) {
        if (names_equal(cell_of(header, column), name)) {
            return column;
        }
    }
    return -1;
}

static bool is_header(const CsvRow *row, const char *const *required) {
    while (*required && column_in(row, *required) >= 0) {
        required++;
    }
    return !*required;
}

// A line that has most of the required columns is probably the header, so the error can name the column that it lacks.
static void note_missing_column(CsvReader *reader) {
    const char *missing_column = NULL;
    int balance = 0;
    for (const char *const *name = reader->required; *name; name++) {
        bool is_there = column_in(&reader->header, *name) >= 0;
        balance += is_there ? 1 : -1;
        missing_column = is_there || missing_column ? missing_column : *name;
    }
    reader->missing_column = balance > 0 ? missing_column : reader->missing_column;
}

static bool fail_without_header(const CsvReader *reader, Error *error) {
    if (reader->missing_column) {
        return FAIL(error, "the header has no column \"%s\"", reader->missing_column);
    }
    Text names = {0};
    for (const char *const *name = reader->required; *name; name++) {
        text_printf(&names, "%s%s", names.length ? ", " : "", *name);
    }
    error_set(error, "no header row has the columns %s", text_string(&names));
    text_free(&names);
    return false;
}

static bool names_are_distinct(const CsvReader *reader, Error *error) {
    enum { MAX_COLUMNS = 1000 };
    if (filled_count(&reader->header) > MAX_COLUMNS) {
        return FAIL(error, "the header has more than the limit of %d columns", MAX_COLUMNS);
    }
    for (int column = 0; column < reader->header.count; column++) {
        const char *name = cell_of(&reader->header, column);
        if (*name && csv_column(reader, name) != column) {
            return FAIL(error, "two columns are named \"%s\"; remove or rename one", excerpt(name).text);
        }
    }
    return true;
}

static bool try_as_header(CsvReader *reader, const char *line, Error *error) {
    for (const char *separator = ",;\t|"; *separator; separator++) {
        reader->header.in_quotes = false;
        split(&reader->header, line, *separator);
        if (!reader->header.in_quotes && is_header(&reader->header, reader->required)) {
            reader->separator = *separator;
            return names_are_distinct(reader, error);
        }
        if (!reader->header.in_quotes) {
            note_missing_column(reader);
        }
    }
    reader->lines_above += line[strspn(line, " \t,;|")] != '\0';
    return reader->lines_above <= MAX_LINES_ABOVE || fail_without_header(reader, error);
}

// True for numbers such as 1,234 and 12.500, whose mark could be a decimal mark or a thousands separator.
static bool may_be_grouped(const char *number) {
    number += *number == '-' || *number == '+';
    size_t whole = strspn(number, DIGITS);
    return whole >= 1 && whole <= 3 && *number != '0' && (number[whole] == '.' || number[whole] == ',') &&
           strspn(number + whole + 1, DIGITS) == 3 && !number[whole + 4];
}

// Returns the decimal mark that this number proves to be in use, or 0.
static char mark_shown_by(const char *number) {
    const char *last = NULL;
    for (const char *at = number; (at = strpbrk(at, ".,")); at++) {
        last = at;
    }
    if (!last || may_be_grouped(number) || strchr(number, *last) != last) {
        return 0;
    }
    return *last;
}

static void learn_decimal_mark(CsvReader *reader) {
    for (int column = 0; column < reader->row.count && !reader->decimal_mark; column++) {
        const char *cell = csv_cell(reader, column);
        if (strpbrk(cell, DIGITS) && !cell[strspn(cell, DIGITS "+-.,eE")] &&
            !names_equal(cell_of(&reader->header, column), "name")) { // a label such as 1,5 is text
            reader->decimal_mark = mark_shown_by(cell);
        }
    }
}

// Files that were joined end to end repeat their header. If the columns differ, the cells below would be misread.
static bool check_repeated_header(const CsvReader *reader, Error *error) {
    for (int column = 0; column < reader->row.count; column++) {
        const char *name = cell_of(&reader->row, column);
        const char *first = cell_of(&reader->header, column);
        if (*name && *first && !names_equal(name, first)) {
            return FAIL(error, "this header has the column \"%s\" where the first header has \"%s\"",
                        excerpt(name).text, excerpt(first).text);
        }
    }
    return true;
}

CsvResult csv_take_line(CsvReader *reader, const char *line, Error *error) {
    if (!reader->separator) {
        return try_as_header(reader, line, error) ? CSV_NO_ROW : CSV_FAILED;
    }
    CsvRow *row = &reader->row;
    split(row, line, reader->separator);
    if (row->bytes.length > MAX_TRACE_LINE_BYTES) {
        error_set(error, "a row is longer than the limit of %d bytes; a quote may be left open", MAX_TRACE_LINE_BYTES);
        return CSV_FAILED;
    }
    bool is_end_of_file_mark = strcmp(line, "\x1a") == 0;
    if (row->in_quotes || filled_count(row) == 0 || is_end_of_file_mark) {
        return CSV_NO_ROW;
    }
    if (is_header(row, reader->required)) {
        return check_repeated_header(reader, error) ? CSV_NO_ROW : CSV_FAILED;
    }
    if (row->count < filled_count(&reader->header) || filled_count(row) > reader->header.count) {
        error_set(error, "the row has %d cells, and the header has %d", row->count, filled_count(&reader->header));
        return CSV_FAILED;
    }
    learn_decimal_mark(reader);
    return CSV_ROW;
}

bool csv_finish(const CsvReader *reader, Error *error) {
    return reader->separator ? !reader->row.in_quotes || FAIL(error, "a quote is still open at the end")
                             : fail_without_header(reader, error);
}

void csv_free(CsvReader *reader) {
    text_free(&reader->header.bytes);
    text_free(&reader->row.bytes);
    free(reader->header.starts);
    free(reader->row.starts);
    *reader = (CsvReader){0};
}

int csv_column(const CsvReader *reader, const char *name) {
    return column_in(&reader->header, name);
}

const char *csv_column_name(const CsvReader *reader, int column) {
    return cell_of(&reader->header, column);
}

const char *csv_cell(const CsvReader *reader, int column) {
    return cell_of(&reader->row, column);
}

// Returns the decimal mark with which to read this number, or 0 if that is ambiguous.
static char decimal_mark_of(const CsvReader *reader, const char *number) {
    if (!may_be_grouped(number)) {
        char shown = mark_shown_by(number);
        return (char)(shown ? shown : strchr(number, '.') ? ',' : '.');
    }
    if (reader->decimal_mark) {
        return reader->decimal_mark;
    }
    char usual = reader->separator == ';' ? ',' : '.';
    return (char)(strchr(number, usual) ? usual : 0);
}

// Returns the size in bytes of the thousands separator at `at`, or 0. It must be followed by exactly three digits.
static size_t group_mark_size(const char *at, char decimal_mark) {
    size_t size = *at != decimal_mark && strchr(".,'", *at) ? 1 : strncmp(at, "\u2019", 3) == 0 ? 3 : blank_size(at);
    return size && strspn(at + size, DIGITS) == 3 ? size : 0;
}

// Rewrites the cell in the form that strtod reads.
static bool normalize_number(const CsvReader *reader, int column, char plain[NUMBER_BYTES], Error *error) {
    const char *cell = csv_cell(reader, column);
    const char *name = cell_of(&reader->header, column);
    char mark = decimal_mark_of(reader, cell);
    if (!mark) {
        return FAIL(error, "%s: the mark in \"%s\" may be a decimal one or part the thousands; save without grouping",
                    excerpt(name).text, cell);
    }
    size_t length = 0;
    const char *at = cell;
    for (bool is_whole_part = true; *at && length + 1 < NUMBER_BYTES; at++) {
        at += is_whole_part && length > 0 ? group_mark_size(at, mark) : 0;
        if (*at != mark && !strchr(DIGITS "+-eE", *at)) {
            break;
        }
        is_whole_part = is_whole_part && *at != mark;
        plain[length++] = (char)(*at == mark ? '.' : *at == 'E' ? 'e' : *at);
    }
    plain[length] = '\0';
    char *end = plain + strspn(plain, DIGITS);
    if (*end) {
        (void)strtod(plain, &end);
    }
    return (length > 0 && !*at && !*end) ||
           FAIL(error, "%s: \"%s\" is not a number", excerpt(name).text, excerpt(cell).text);
}

bool csv_number(const CsvReader *reader, int column, double *value, Error *error) {
    char plain[NUMBER_BYTES];
    if (!normalize_number(reader, column, plain, error)) {
        return false;
    }
    *value = strtod(plain, NULL);
    return true;
}

bool csv_integer(const CsvReader *reader, int column, int64_t *value, Error *error) {
    double number;
    return csv_number(reader, column, &number, error) &&
           (integer_from_number(number, 0, MAX_CYCLES, value, error) ||
            FAIL_IN(error, "%s", excerpt(cell_of(&reader->header, column)).text));
}

bool csv_plain_number(const CsvReader *reader, int column, Text *out, Error *error) {
    char plain[NUMBER_BYTES];
    if (!normalize_number(reader, column, plain, error)) {
        return false;
    }
    text_add(out, plain);
    return true;
}
