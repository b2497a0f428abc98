#include "analysis/synth/row_scanner.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "proto/summary.h"
#include "sweep/setting_cells.h"

#include <stdlib.h>
#include <string.h>

const char *const VERDICT_NAMES[] = {"gathered", "converged", "reached", "proved", "undecided", "refuted", NULL};

bool scanned_setting_parse(const char *name, bool or_id, int *setting, Error *error) {
    const char *names[SCANNED_SETTINGS + 1] = {[SCANNED_ID] = or_id ? "sweep" : NULL};
    for (int kind = 0; kind < AXIS_COUNT; kind++) {
        names[kind] = AXES[kind].column;
    }
    return name_parse(names, name, "column", setting, error);
}

static bool read_wanted(int setting, const char *value, Text *wanted, Error *error) {
    const AxisSpec *axis = setting < AXIS_COUNT ? &AXES[setting] : NULL;
    double number = 0;
    text_clear(wanted);
    if (!axis || axis->value != VALUE_NUMBER) {
        text_add(wanted, value);
    } else if (!axis->absent || !names_equal(value, axis->absent)) {
        if (!number_parse(value, &number, error)) {
            return false;
        }
        text_add_number(wanted, number);
    }
    return true;
}

static bool read_filter(RowScanner *scanner, const char *filter, Error *error) {
    const char *value = strchr(filter, '=');
    if (!value || !value[1]) {
        return FAIL(error, "expected COLUMN=VALUE, such as algorithm=ad");
    }
    Text name = {0};
    text_add_bytes(&name, filter, (size_t)(value++ - filter));
    int setting = 0;
    bool valid = scanned_setting_parse(text_string(&name), true, &setting, error) &&
                 read_wanted(setting, value, &scanner->wanted[setting], error);
    scanner->is_filtered[setting] = true;
    text_free(&name);
    return valid;
}

bool row_scanner_open_where(RowScanner *scanner, const char *path, const char *const *filters, Error *error) {
    static const char *const required[] = {"verdict", NULL};
    *scanner = (RowScanner){0};
    for (; filters && *filters; filters++) {
        if (!read_filter(scanner, *filters, error)) {
            return FAIL_IN(error, "--where %s", excerpt(*filters).text);
        }
    }
    if (!csv_file_open(&scanner->file, path, required, error)) {
        scanner->file = (CsvFile){0};
        return FAIL_IN(error, "neither a trace, a scenario nor a sweep's CSV");
    }
    const CsvReader *reader = &scanner->file.reader;
    for (int i = 0; i < SCANNED_SETTINGS; i++) {
        scanner->columns[i] = csv_column(reader, i < AXIS_COUNT ? AXES[i].column : "sweep");
    }
    scanner->is_of_rules = csv_column(reader, "instance") >= 0;
    return true;
}

bool row_scanner_open(RowScanner *scanner, const char *path, const Arguments *arguments, Error *error) {
    const char **filters = allocate((size_t)arguments->flag_count + 1, sizeof *filters);
    for (int i = 0, count = 0; i < arguments->flag_count; i++) {
        if (strcmp(arguments->flags[i].name, "where") == 0) {
            filters[count++] = arguments->flags[i].value;
        }
    }
    bool is_open = row_scanner_open_where(scanner, path, filters, error);
    free(filters);
    return is_open;
}

static bool read_settings(RowScanner *scanner, bool *is_wanted, Error *error) {
    const CsvReader *reader = &scanner->file.reader;
    *is_wanted = true;
    for (int i = 0; i < SCANNED_SETTINGS; i++) {
        Text *cell = &scanner->settings[i];
        text_clear(cell);
        if (i == SCANNED_ID || scanner->columns[i] < 0) {
            text_add(cell, csv_cell(reader, scanner->columns[i]));
        } else if (!setting_cell_read(reader, scanner->columns[i], (AxisKind)i, cell, error)) {
            return false;
        }
        *is_wanted = *is_wanted &&
                     (!scanner->is_filtered[i] || names_equal(text_string(&scanner->wanted[i]), text_string(cell)));
    }
    return true;
}

static bool read_verdict(RowScanner *scanner, Error *error) {
    const CsvReader *reader = &scanner->file.reader;
    const char *verdict = csv_cell(reader, csv_column(reader, "verdict"));
    int reason = csv_column(reader, "reason");
    int index = 0;
    if (!name_parse(VERDICT_NAMES, verdict, "verdict", &index, error)) {
        return false;
    }
    scanner->verdict = (Verdict)index;
    scanner->reason = csv_cell(reader, reason);
    return reason < 0 || scanner->is_of_rules || outcome_named(verdict, scanner->reason) != OUTCOME_OPEN ||
           FAIL(error, "\"%s\" with the reason \"%s\" is no verdict", excerpt(verdict).text,
                excerpt(scanner->reason).text);
}

LineResult row_scanner_next(RowScanner *scanner, Error *error) {
    LineResult result;
    bool is_wanted = false;
    while (!is_wanted && (result = csv_file_next(&scanner->file, error)) == LINE_READ) {
        if (!read_settings(scanner, &is_wanted, error) || !read_verdict(scanner, error)) {
            csv_file_locate(&scanner->file, error);
            return LINE_FAILED;
        }
    }
    return is_wanted ? LINE_READ : result;
}

void row_scanner_close(RowScanner *scanner) {
    if (scanner->file.reader.required) {
        csv_file_close(&scanner->file);
    }
    for (int i = 0; i < SCANNED_SETTINGS; i++) {
        text_free(&scanner->settings[i]);
        text_free(&scanner->wanted[i]);
    }
}
