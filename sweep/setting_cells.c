#include "sweep/setting_cells.h"

#include "base/names.h"
#include "proto/setting_values.h"

#include <ctype.h>
#include <string.h>

CellType cell_type(const Setting *setting) {
    return setting->type == SETTING_SWITCH                                    ? CELL_SWITCH
           : setting->type == SETTING_CHOICE || setting->type == SETTING_TEXT ? CELL_NAME
                                                                              : CELL_NUMBER;
}

// NAN if it is not set.
static double cell_number(const Setting *setting, const Scenario *scenario) {
    if (setting->column.number) {
        return setting->column.number(scenario);
    }
    double number = setting_number(setting, scenario);
    return number == 0 && setting->column.unset ? NAN : number;
}

void setting_cell_write(const Setting *setting, const Scenario *scenario, Text *out) {
    CellType type = cell_type(setting);
    if (type == CELL_NAME) {
        text_add(out, setting->column.name ? setting->column.name(scenario) : setting_text(setting, scenario));
        return;
    }
    double number = cell_number(setting, scenario);
    if (type == CELL_SWITCH) {
        text_add(out, number != 0 ? "true" : "false");
    } else if (!isnan(number)) {
        text_add_number(out, number);
    }
}

Excerpt nth_cell(const char *cells, int index) {
    for (; index > 0 && strchr(cells, ','); index--) {
        cells = strchr(cells, ',') + 1;
    }
    return excerpt_bytes(cells, strcspn(cells, ","));
}

static bool read_number(const Setting *setting, const CsvReader *reader, int position, Text *out, Error *error) {
    double value;
    if (!csv_number(reader, position, &value, error)) {
        return false;
    }
    if (value < 0 || isinf(value)) {
        return FAIL(error, "%s: %s is out of range", setting->name, excerpt(csv_cell(reader, position)).text);
    }
    text_add_number(out, value + 0.0);
    return true;
}

// Spreadsheets translate the two words.
static bool read_switch(const Setting *setting, const char *cell, Text *out, Error *error) {
    static const char *const words[] = {"false", "true",  "0",         "1",      "falsch", "wahr", "faux",
                                        "vrai",  "falso", "verdadero", "onwaar", "waar",   NULL};
    int index = names_equal(cell, "vero") ? 1 : name_find(words, cell);
    text_add(out, words[index > 0 && index % 2]);
    return index >= 0 || FAIL(error, "%s: \"%s\" is neither true nor false", setting->name, excerpt(cell).text);
}

bool setting_cell_read(const Setting *setting, const CsvReader *reader, int position, Text *out, Error *error) {
    const char *cell = csv_cell(reader, position);
    if (cell_type(setting) == CELL_NUMBER) {
        return (!*cell && setting->column.unset) || read_number(setting, reader, position, out, error);
    }
    if (cell_type(setting) == CELL_SWITCH) {
        return read_switch(setting, cell, out, error);
    }
    for (const char *at = cell; *at; at++) {
        text_add_char(out, (char)tolower((unsigned char)*at));
    }
    return *cell || FAIL(error, "%s: \"\" is not a name", setting->name);
}
