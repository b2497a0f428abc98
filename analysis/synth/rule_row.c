#include "analysis/synth/rule_row.h"

#include "base/names.h"
#include "sweep/setting_cells.h"

#include <ctype.h>
#include <string.h>

const char *const RULE_VERDICT_NAMES[] = {"proved", "refuted", "undecided", NULL};
const char *const RULE_COLUMN_NAMES[] = {"instance", "count",   "rules",  "timing", "compass", "rigid", "start_lights",
                                         "phi",      "verdict", "reason", "size",   "sweep",   NULL};

static const Setting *model_setting(int index) {
    return setting_named(RULE_COLUMN_NAMES[RULE_COLUMN_MODEL + index]);
}

// The start lights are those that a proof covers, not those that a run would draw.
void rule_row_write_model(const Scenario *model, Text *out) {
    for (int i = 0; i < RULE_ROW_SETTINGS; i++) {
        text_add(out, i ? "," : "");
        if (setting_is(model_setting(i), "start_lights")) {
            text_add(out, START_LIGHTS_NAMES[model->start_lights]);
        } else {
            setting_cell_write(model_setting(i), model, out);
        }
    }
}

void rule_row_write_header(Text *out) {
    for (const char *const *name = RULE_COLUMN_NAMES; *name; name++) {
        text_printf(out, "%s%c", *name, name[1] ? ',' : '\n');
    }
}

static void add_cell(Text *out, const char *cell) {
    text_add_char(out, ',');
    text_add(out, cell);
}

void rule_row_write(const RuleRow *row, Text *out) {
    text_add_unsigned(out, (uint64_t)row->instance);
    text_add_char(out, ',');
    text_add_unsigned(out, (uint64_t)row->count);
    text_add_char(out, ',');
    csv_add_text(out, row->rules);
    add_cell(out, row->model);
    text_add_char(out, ',');
    text_add_number(out, row->decision.phi);
    add_cell(out, RULE_VERDICT_NAMES[row->decision.verdict]);
    add_cell(out, row->decision.reason);
    text_add_char(out, ',');
    if (row->decision.verdict != RULE_REFUTED) {
        text_add_unsigned(out, (uint64_t)row->decision.size);
    }
    add_cell(out, row->id);
    text_add_char(out, '\n');
}

// A word is written without quotes, so it must hold nothing that CSV or a spreadsheet would interpret.
static bool is_word(const char *cell) {
    return !*cell || (isalpha((unsigned char)*cell) && !cell[strspn(cell, "abcdefghijklmnopqrstuvwxyz-")]);
}

static bool read_model(const CsvReader *reader, const int *columns, Text *model, Error *error) {
    text_clear(model);
    for (int i = 0; i < RULE_ROW_SETTINGS; i++) {
        text_add(model, i ? "," : "");
        size_t start = model->length;
        if (!setting_cell_read(model_setting(i), reader, columns[RULE_COLUMN_MODEL + i], model, error)) {
            return false;
        }
        if (!is_word(model->data + start)) {
            return FAIL(error, "%s: \"%s\" is not a name", model_setting(i)->name, excerpt(model->data + start).text);
        }
    }
    return true;
}

static bool read_decision(const CsvReader *reader, const int *columns, Decision *decision, Error *error) {
    const char *reason = csv_cell(reader, columns[RULE_COLUMN_REASON]);
    int verdict = 0;
    int64_t size = 0;
    if (!name_parse(RULE_VERDICT_NAMES, csv_cell(reader, columns[RULE_COLUMN_VERDICT]), "verdict", &verdict, error) ||
        !csv_number(reader, columns[RULE_COLUMN_PHI], &decision->phi, error) ||
        (verdict != RULE_REFUTED && !csv_integer(reader, columns[RULE_COLUMN_SIZE], &size, error))) {
        return false;
    }
    if (!is_word(reason) || strlen(reason) >= REASON_BYTES) {
        return FAIL(error, "reason: \"%s\" is not a name", excerpt(reason).text);
    }
    decision->verdict = (RuleVerdict)verdict;
    decision->size = (int)size;
    memcpy(decision->reason, reason, strlen(reason) + 1);
    return (decision->phi >= 0 && decision->phi <= 180 && size <= INT32_MAX) ||
           FAIL(error, "phi or size is out of range");
}

bool rule_row_read(RuleRow *row, const CsvReader *reader, const int *columns, Text *model, Error *error) {
    *row = (RuleRow){.rules = csv_cell(reader, columns[RULE_COLUMN_RULES]),
                     .id = csv_cell(reader, columns[RULE_COLUMN_SWEEP])};
    if (!csv_integer(reader, columns[RULE_COLUMN_INSTANCE], &row->instance, error) ||
        !csv_integer(reader, columns[RULE_COLUMN_COUNT], &row->count, error) ||
        !read_model(reader, columns, model, error) || !read_decision(reader, columns, &row->decision, error)) {
        return false;
    }
    row->model = model->data;
    bool is_range = !*row->rules && row->decision.verdict == RULE_REFUTED && row->count > 0;
    return is_range || (*row->rules && row->count == 1 && !strchr(row->rules, '\n')) ||
           FAIL(error, "a row has one line of rules and the count 1, or else it counts refuted rules");
}

bool rule_row_parse(RuleRowParser *parser, const char *line, size_t length, RuleRow *row) {
    int columns[RULE_COLUMNS];
    for (int column = 0; column < RULE_COLUMNS; column++) {
        columns[column] = column;
    }
    Error ignored;
    if (!parser->reader.required) {
        parser->reader.required = RULE_COLUMN_NAMES;
        rule_row_write_header(&parser->line);
        text_end_at(&parser->line, parser->line.data + parser->line.length - 1);
        csv_take_line(&parser->reader, parser->line.data, &ignored);
    }
    text_clear(&parser->line);
    text_add_bytes(&parser->line, line, length);
    return csv_take_line(&parser->reader, text_string(&parser->line), &ignored) == CSV_ROW &&
           rule_row_read(row, &parser->reader, columns, &parser->model, &ignored);
}

void rule_row_parser_free(RuleRowParser *parser) {
    csv_free(&parser->reader);
    text_free(&parser->line);
    text_free(&parser->model);
}
