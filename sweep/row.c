#include "sweep/row.h"

#include "base/digits.h"
#include "base/memory.h"
#include "sweep/setting_cells.h"

#include <assert.h>
#include <stdlib.h>

static void add_gap(RowTemplate *template, const Column *column, size_t position) {
    template->gaps[template->gap_count++] = (RowGap){column, position};
}

// The seed goes inside the quotes, if the command needs any.
static void add_command(RowTemplate *template, const Column *column, const char *command) {
    Text *text = &template->text;
    csv_add_text(text, command);
    add_gap(template, column, text->length - (text->data[text->length - 1] == '"'));
}

void row_template_init(RowTemplate *template, const Columns *columns, const char *cells, const char *id,
                       const char *command) {
    *template = (RowTemplate){.gaps = allocate((size_t)columns->count, sizeof(RowGap))};
    for (int i = 0; i < columns->count; i++) {
        const Column *column = &columns->items[i];
        if (column->type == COLUMN_SETTING) {
            size_t length = cell_length(cells);
            text_add_bytes(&template->text, cells, length);
            cells += length + (cells[length] == ',');
        } else if (column->type == COLUMN_SWEEP_ID) {
            text_add(&template->text, id);
        } else if (column->type == COLUMN_COMMAND) {
            add_command(template, column, command);
        } else {
            add_gap(template, column, template->text.length);
        }
        text_add_char(&template->text, i + 1 < columns->count ? ',' : '\n');
    }
}

void row_template_free(RowTemplate *template) {
    text_free(&template->text);
    free(template->gaps);
    *template = (RowTemplate){0};
}

static char *put_word(char *at, const char *word) {
    while (word && *word) {
        *at++ = *word++;
    }
    return at;
}

// Any cell but a distance or an optional number. It takes at most DIGITS_MAX_BYTES bytes.
static char *put_cell(char *at, const Column *column, const RunResult *result) {
    switch (column->type) {
    case COLUMN_RUN:
        return digits_of_unsigned(at, (uint64_t)result->run);
    case COLUMN_VERDICT:
        return put_word(at, OUTCOMES[result->outcome].verdict);
    case COLUMN_REASON:
        return put_word(at, OUTCOMES[result->outcome].reason);
    case COLUMN_INTEGER:
        return digits_of_unsigned(at, (uint64_t) * (const int64_t *)column_member(column, result));
    default:
        assert(column->type == COLUMN_SEED || column->type == COLUMN_COMMAND);
        return digits_of_unsigned(at, result->seed);
    }
}

// Returns the place for the next cell, which has `room` bytes again. Whole numbers are common, and quicker to write.
static char *put_optional(Text *out, char *at, size_t room, double value) {
    if (isnan(value)) {
        return at;
    }
    if (value >= 0 && value < 1e15 && value == (double)(int64_t)value) {
        return digits_of_unsigned(at, (uint64_t)value);
    }
    text_end_at(out, at);
    text_add_number(out, value);
    return text_reserve(out, room);
}

void row_write(const RowTemplate *template, const RunResult *result, Text *out) {
    size_t room = template->text.length + (size_t) template->gap_count * DIGITS_MAX_BYTES;
    char *at = text_reserve(out, room);
    size_t copied = 0;
    for (const RowGap *gap = template->gaps; gap < template->gaps + template->gap_count; gap++) {
        if (gap->position == copied + 1) { // most gaps are one comma apart, which is not worth a call
            *at++ = template->text.data[copied];
        } else {
            at = mempcpy(at, template->text.data + copied, gap->position - copied);
        }
        copied = gap->position;
        if (gap->column->type == COLUMN_DISTANCE) {
            text_end_at(out, at);
            text_add_wide(out, *(const Wide *)column_member(gap->column, result));
            at = text_reserve(out, room);
        } else if (gap->column->type == COLUMN_OPTIONAL) {
            at = put_optional(out, at, room, *(const double *)column_member(gap->column, result));
        } else {
            at = put_cell(at, gap->column, result);
        }
    }
    text_end_at(out, mempcpy(at, template->text.data + copied, template->text.length - copied));
}

// The part of a row that is still to be read. A NUL follows `end`.
typedef struct {
    const char *at, *end;
    char verdict[DIGITS_MAX_BYTES], reason[DIGITS_MAX_BYTES];
} RowReader;

static bool skip_bytes(RowReader *reader, const char *expected, size_t count) {
    bool matches = count <= (size_t)(reader->end - reader->at) && memcmp(reader->at, expected, count) == 0;
    reader->at += matches ? count : 0;
    return matches;
}

static bool read_word(RowReader *reader, char word[DIGITS_MAX_BYTES]) {
    size_t length = strcspn(reader->at, ",");
    if (length >= DIGITS_MAX_BYTES) {
        return false;
    }
    *(char *)mempcpy(word, reader->at, length) = '\0';
    reader->at += length;
    return true;
}

static bool skip_number(RowReader *reader, const char *characters) {
    size_t length = strspn(reader->at, characters);
    reader->at += length;
    return length > 0;
}

static bool read_optional(RowReader *reader, double *value) {
    const char *start = reader->at;
    char *end = NULL;
    *value = skip_number(reader, "0123456789.e+-") ? strtod(start, &end) : NAN;
    return !end || (end == reader->at && *value >= 0 && isfinite(*value));
}

static bool read_cell(RowReader *reader, const Column *column, RunResult *result) {
    char expected[DIGITS_MAX_BYTES];
    switch (column->type) {
    case COLUMN_VERDICT:
        return read_word(reader, reader->verdict);
    case COLUMN_REASON:
        return read_word(reader, reader->reason);
    case COLUMN_INTEGER:
        *(int64_t *)column_member(column, result) = strtoll(reader->at, NULL, 10);
        return skip_number(reader, "0123456789");
    case COLUMN_DISTANCE:
        return skip_number(reader, "0123456789.e+-");
    case COLUMN_OPTIONAL:
        return read_optional(reader, column_member(column, result));
    default:
        return skip_bytes(reader, expected, (size_t)(put_cell(expected, column, result) - expected));
    }
}

bool row_read(const RowTemplate *template, const Text *row, RunResult *result) {
    RowReader reader = {.at = text_string(row), .end = text_string(row) + row->length};
    size_t matched = 0;
    for (const RowGap *gap = template->gaps; gap < template->gaps + template->gap_count; gap++) {
        if (!skip_bytes(&reader, template->text.data + matched, gap->position - matched) ||
            !read_cell(&reader, gap->column, result)) {
            return false;
        }
        matched = gap->position;
    }
    result->outcome = outcome_named(reader.verdict, reader.reason);
    return skip_bytes(&reader, template->text.data + matched, template->text.length - matched) &&
           reader.at == reader.end && result->outcome != OUTCOME_OPEN && result->cycles <= MAX_CYCLES;
}
