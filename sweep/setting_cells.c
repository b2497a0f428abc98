#include "sweep/setting_cells.h"

#include "base/names.h"
#include "proto/setting_values.h"

#include <ctype.h>
#include <string.h>

CellType cell_type(const Setting *setting) {
    return setting->column.is_free_text                                       ? CELL_TEXT
           : setting->type == SETTING_SWITCH                                  ? CELL_SWITCH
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

// Readers trim a cell that has no quotes. A byte beyond ASCII may be part of a space.
static bool may_be_blank(char byte) {
    return byte == ' ' || (unsigned char)byte >= 0x80;
}

void text_cell_write(const char *text, Text *out) {
    Text cell = {0};
    csv_add_text(&cell, text);
    bool adds_quotes = *text && cell.data[0] != '"' && (may_be_blank(*text) || may_be_blank(text[strlen(text) - 1]));
    text_printf(out, adds_quotes ? "\"%s\"" : "%s", text_string(&cell));
    text_free(&cell);
}

// Leaves out the apostrophe with which csv_add_text keeps a spreadsheet from seeing a formula.
static const char *without_apostrophe(const char *cell) {
    if (*cell != '\'') {
        return cell;
    }
    char first = cell[1 + strspn(cell + 1, " \t\r\n")];
    return first && strchr("=+-@", first) ? cell + 1 : cell;
}

void setting_cell_write(const Setting *setting, const Scenario *scenario, Text *out) {
    CellType type = cell_type(setting);
    if (type == CELL_TEXT) {
        text_cell_write(setting_text(setting, scenario), out);
        return;
    }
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

size_t cell_length(const char *cells) {
    size_t length = 0;
    for (bool in_quotes = false; cells[length] && (in_quotes || cells[length] != ','); length++) {
        in_quotes ^= cells[length] == '"';
    }
    return length;
}

void nth_cell_value(const char *cells, int index, Text *out) {
    for (; index > 0 && cells[cell_length(cells)]; index--) {
        cells += cell_length(cells) + 1;
    }
    bool is_quoted = *cells == '"';
    const char *end = cells + cell_length(cells) - is_quoted;
    for (const char *at = without_apostrophe(cells + is_quoted); at < end; at += *at == '"' ? 2 : 1) {
        text_add_char(out, *at);
    }
}

Excerpt nth_cell(const char *cells, int index) {
    Text value = {0};
    nth_cell_value(cells, index, &value);
    Excerpt shown = excerpt(text_string(&value));
    text_free(&value);
    return shown;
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
    if (cell_type(setting) == CELL_TEXT) {
        text_add(out, without_apostrophe(cell));
        return true;
    }
    if (cell_type(setting) == CELL_SWITCH) {
        return read_switch(setting, cell, out, error);
    }
    for (const char *at = cell; *at; at++) {
        text_add_char(out, (char)tolower((unsigned char)*at));
    }
    return *cell || FAIL(error, "%s: \"\" is not a name", setting->name);
}
