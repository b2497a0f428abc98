#include "analysis/synth/row_scanner.h"

#include "base/names.h"
#include "base/number.h"
#include "proto/summary.h"
#include "sweep/setting_cells.h"

#include <string.h>

const char *const VERDICT_NAMES[] = {"gathered", "converged", "reached", "proved", "undecided", "refuted", NULL};

// Returns NULL for the last key, which is the id.
static const Setting *setting_of_key(const RowScanner *scanner, int key) {
    return key < scanner->settings.count ? scanner->settings.items[key] : NULL;
}

static const char *key_name(const RowScanner *scanner, int key) {
    return key < scanner->settings.count ? scanner->settings.items[key]->name : "sweep";
}

bool row_scanner_find_key(const RowScanner *scanner, const char *name, bool or_id, int *key, Error *error) {
    const char *names[MAX_ROW_KEYS + 1] = {0};
    for (int i = 0; i < scanner->settings.count + or_id; i++) {
        names[i] = key_name(scanner, i);
    }
    return name_parse(names, name, "column", key, error);
}

// Writes a filter's value as a sweep writes that cell.
static bool read_wanted(const Setting *setting, const char *value, Text *wanted, Error *error) {
    double number = 0;
    text_clear(wanted);
    if (!setting || cell_type(setting) != CELL_NUMBER) {
        text_add(wanted, value);
    } else if (!setting->column.unset || !names_equal(value, setting->column.unset)) {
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
    int key = 0;
    bool valid = row_scanner_find_key(scanner, text_string(&name), true, &key, error) &&
                 read_wanted(setting_of_key(scanner, key), value, &scanner->wanted[key], error);
    scanner->is_filtered[key] = true;
    text_free(&name);
    return valid;
}

bool row_scanner_open(RowScanner *scanner, const char *path, const char *const *filters, Error *error) {
    static const char *const required[] = {"verdict", NULL};
    *scanner = (RowScanner){.settings = settings_with_columns(current_csv_version())};
    for (; *filters; filters++) {
        if (!read_filter(scanner, *filters, error)) {
            return FAIL_IN(error, "--where %s", excerpt(*filters).text);
        }
    }
    if (!csv_file_open(&scanner->file, path, required, error)) {
        scanner->file = (CsvFile){0};
        return FAIL_IN(error, "neither a trace, a scenario nor a sweep's CSV");
    }
    const CsvReader *reader = &scanner->file.reader;
    for (int i = 0; i <= scanner->settings.count; i++) {
        scanner->positions[i] = csv_column(reader, key_name(scanner, i));
    }
    scanner->is_of_rules = csv_column(reader, "instance") >= 0;
    return true;
}

static bool read_keys(RowScanner *scanner, bool *is_wanted, Error *error) {
    const CsvReader *reader = &scanner->file.reader;
    *is_wanted = true;
    for (int i = 0; i <= scanner->settings.count; i++) {
        Text *cell = &scanner->keys[i];
        text_clear(cell);
        if (!setting_of_key(scanner, i) || scanner->positions[i] < 0) {
            text_add(cell, csv_cell(reader, scanner->positions[i]));
        } else if (!setting_cell_read(setting_of_key(scanner, i), reader, scanner->positions[i], cell, error)) {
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
        if (!read_keys(scanner, &is_wanted, error) || !read_verdict(scanner, error)) {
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
    for (int i = 0; i <= scanner->settings.count; i++) {
        text_free(&scanner->keys[i]);
        text_free(&scanner->wanted[i]);
    }
}
