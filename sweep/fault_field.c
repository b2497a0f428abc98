#include "sweep/fault_field.h"

#include "base/memory.h"
#include "base/names.h"

#include <assert.h>
#include <stdlib.h>

_Static_assert(MAX_FAULT_FIELDS <= MAX_SETTINGS / 4, "a SettingList must also hold the settings of the table");

typedef struct {
    Setting setting;
    const char *selector;
    char strings[]; // all that the other members point to
} FaultField;

// Returns the copy, and moves `*at` past it.
static char *store(char **at, const char *before, const char *string, const char *after) {
    char *start = *at;
    *at = stpcpy(stpcpy(stpcpy(start, before), string), after) + 1;
    return start;
}

Setting *fault_field_new(const char *name) {
    assert(is_fault_field_name(name));
    FaultField *field = allocate(1, sizeof(FaultField) + 4 * (strlen(name) + sizeof "vary "));
    char *at = field->strings;
    char *selector = store(&at, "", name, "");
    *strrchr(selector, '.') = '\0';
    field->selector = selector;
    Setting *setting = &field->setting;
    setting->name = store(&at, "", name, "");
    setting->flag.name = store(&at, "vary ", name, "");
    setting->column = (SettingColumn){.since = TIMED_CSV_VERSION, .before = store(&at, "", name, " ")};
    const char *key = fault_field_key(setting);
    setting->type = names_equal(key, "phi") || names_equal(key, "angle") ? SETTING_ANGLE : SETTING_NUMBER;
    return setting;
}

const char *fault_field_key(const Setting *field) {
    return strrchr(field->name, '.') + 1;
}

const char *fault_field_selector(const Setting *field) {
    assert(is_fault_field_name(field->name));
    return ((const FaultField *)field)->selector;
}

void fault_fields_insert(SettingList *fields, const Setting *field) {
    assert(fields->count < MAX_FAULT_FIELDS);
    int place = fields->count++;
    for (; place > 0 && names_compare(fields->items[place - 1]->name, field->name) > 0; place--) {
        fields->items[place] = fields->items[place - 1];
    }
    fields->items[place] = field;
}

// A column that the user has added may have a dot in its name too.
static bool names_numeric_field(const char *name) {
    const char *dot = strrchr(name, '.');
    bool found = false;
    for (int kind = 0; dot && !found && kind < FAULT_KIND_COUNT; kind++) {
        found = fault_has_numeric_field((FaultKind)kind, dot + 1);
    }
    return found;
}

bool fault_fields_from_header(SettingList *fields, const CsvReader *reader, Error *error) {
    fields->count = 0;
    for (int column = 0; column < reader->header.count; column++) {
        const char *name = csv_column_name(reader, column);
        if (!names_numeric_field(name)) {
            continue;
        }
        if (fields->count == MAX_FAULT_FIELDS) {
            return FAIL(error, "the header has more than the limit of %d columns of the form KIND.FIELD",
                        MAX_FAULT_FIELDS);
        }
        Setting *field = fault_field_new(name);
        field->column.unset = "none"; // a file that joins several sweeps may have empty cells
        fault_fields_insert(fields, field);
    }
    return true;
}

void fault_fields_free(SettingList *fields) {
    for (int i = 0; i < fields->count; i++) {
        free((Setting *)fields->items[i]);
    }
    fields->count = 0;
}
