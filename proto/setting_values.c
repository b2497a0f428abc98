#include "proto/setting_values.h"

#include "base/fields.h"
#include "base/json_writer.h"
#include "base/names.h"
#include "base/number.h"

#include <assert.h>

// An enum is accessed as an int: C lets the signed and unsigned forms of a type alias.
_Static_assert(sizeof(Timing) == sizeof(int), "enums are accessed as ints");

static void *member(const Setting *setting, const Scenario *scenario) {
    assert(setting->size > 0);
    return (char *)scenario + setting->offset;
}

static bool is_integer(const Setting *setting) {
    return setting->type == SETTING_CHOICE || setting->type == SETTING_INTEGER || setting->type == SETTING_SEED;
}

// Every integer that this is given is at most 2^53, so a double holds it exactly.
static void set_number(const Setting *setting, Scenario *scenario, double value) {
    void *place = member(setting, scenario);
    if (setting->type == SETTING_SWITCH) {
        *(bool *)place = value != 0;
    } else if (!is_integer(setting)) {
        *(double *)place = value;
    } else if (setting->size == sizeof(int)) {
        *(int *)place = (int)value;
    } else {
        *(int64_t *)place = (int64_t)value;
    }
}

double setting_number(const Setting *setting, const Scenario *scenario) {
    assert(setting->type != SETTING_TEXT);
    const void *place = member(setting, scenario);
    if (setting->type == SETTING_SWITCH) {
        return *(const bool *)place;
    }
    if (!is_integer(setting)) {
        return *(const double *)place;
    }
    return setting->size == sizeof(int) ? *(const int *)place : (double)*(const int64_t *)place;
}

const char *setting_text(const Setting *setting, const Scenario *scenario) {
    assert(setting->type == SETTING_TEXT || setting->type == SETTING_CHOICE);
    return setting->type == SETTING_TEXT ? member(setting, scenario)
                                         : setting->choices[(int)setting_number(setting, scenario)];
}

void setting_reset(const Setting *setting, Scenario *scenario) {
    assert(setting->type != SETTING_TEXT);
    set_number(setting, scenario, setting->initial);
}

void settings_init(Scenario *scenario) {
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        if (setting->size && setting->type != SETTING_TEXT) {
            setting_reset(setting, scenario);
        }
    }
}

static bool read_seed(const cJSON *item, uint64_t *seed, Error *error) {
    if (cJSON_IsString(item)) {
        return seed_parse(item->valuestring, seed, error) || fail_in_field(item, error);
    }
    if (cJSON_IsNumber(item) && item->valuedouble > (double)MAX_CYCLES) {
        return FAIL(error, "seed: a number this large loses digits; put it in quotes");
    }
    int64_t number = 0;
    bool valid = read_int64(item, 0, MAX_CYCLES, &number, error);
    *seed = (uint64_t)number;
    return valid;
}

static bool read_limit(const Setting *setting, const cJSON *item, double *limit, Error *error) {
    if (cJSON_IsString(item) && names_equal(item->valuestring, setting->column.unset)) {
        *limit = 0;
        return true;
    }
    return read_positive(item, limit, error) &&
           (setting->high == 0 || read_number(item, setting->low, setting->high, limit, error));
}

static bool read_integer(const Setting *setting, const cJSON *item, Scenario *scenario, Error *error) {
    int64_t value = 0;
    bool valid = read_int64(item, (int64_t)setting->low, (int64_t)setting->high, &value, error);
    if (valid) {
        set_number(setting, scenario, (double)value);
    }
    return valid;
}

bool setting_read(const Setting *setting, const cJSON *item, Scenario *scenario, Error *error) {
    if (!item) {
        return true;
    }
    void *place = member(setting, scenario);
    switch (setting->type) {
    case SETTING_SWITCH:
        return read_bool(item, place, error);
    case SETTING_CHOICE:
        return read_name(item, setting->choices, setting->noun, place, error);
    case SETTING_INTEGER:
        return read_integer(setting, item, scenario, error);
    case SETTING_POSITIVE:
        return read_positive(item, place, error);
    case SETTING_NUMBER:
        return read_number(item, setting->low, setting->high, place, error);
    case SETTING_LIMIT:
        return read_limit(setting, item, place, error);
    case SETTING_ANGLE:
        return read_angle(item, 0, 180, place, error);
    case SETTING_SEED:
        return read_seed(item, place, error);
    default:
        return read_string(item, place, setting->size, error);
    }
}

static bool is_field_of(const Setting *setting, const char *parent) {
    const char *own = setting->field.parent;
    return setting->field.key && (own && parent ? strcmp(own, parent) == 0 : own == parent);
}

bool settings_read(const cJSON *object, const char *parent, Scenario *scenario, Error *error) {
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        if (is_field_of(setting, parent) && !setting->field.has_own_code &&
            !setting_read(setting, json_get(object, setting->field.key), scenario, error)) {
            return false;
        }
    }
    return true;
}

bool setting_is_written(const Setting *setting, const Scenario *scenario) {
    if (setting->field.is_written) {
        return setting->field.is_written(scenario);
    }
    return setting->type == SETTING_TEXT ? *setting_text(setting, scenario) != '\0'
                                         : setting_number(setting, scenario) != setting->initial;
}

void setting_write(const Setting *setting, const Scenario *scenario, Text *out) {
    if (setting->type == SETTING_TEXT || setting->type == SETTING_CHOICE) {
        json_write_string(out, setting_text(setting, scenario));
    } else if (setting->type == SETTING_SEED) { // as a string, since many JSON readers would round 64 bits
        text_add_char(out, '"');
        text_add_unsigned(out, *(const uint64_t *)member(setting, scenario));
        text_add_char(out, '"');
    } else if (setting->type == SETTING_SWITCH) {
        json_write_bool(out, setting_number(setting, scenario) != 0);
    } else if (setting->type == SETTING_INTEGER) {
        json_write_int(out, (int64_t)setting_number(setting, scenario));
    } else if (setting->type == SETTING_LIMIT && setting_number(setting, scenario) == 0) {
        json_write_string(out, setting->column.unset);
    } else {
        text_add_number(out, setting_number(setting, scenario));
    }
}

const Setting *setting_of_field(const char *parent, const char *key) {
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        if (is_field_of(setting, parent) && strcmp(setting->field.key, key) == 0) {
            return setting;
        }
    }
    return NULL;
}

static bool is_listed(const char *const *keys, const char *key) {
    while (*keys && strcmp(*keys, key) != 0) {
        keys++;
    }
    return *keys != NULL;
}

FieldKeys field_keys(const char *parent, const char *const *first) {
    FieldKeys list = {{0}};
    int count = 0;
    for (; first[count]; count++) {
        list.keys[count] = first[count];
    }
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        if (is_field_of(setting, parent) && !is_listed(first, setting->field.key)) {
            assert(count + 1 < MAX_SETTINGS);
            list.keys[count++] = setting->field.key;
        }
    }
    return list;
}
