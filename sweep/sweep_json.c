#include "sweep/sweep_json.h"

#include "base/fields.h"
#include "base/names.h"
#include "sweep/axis_list.h"
#include "sweep/fault_field.h"
#include "sweep/setting_cells.h"

// The value of `judge` is a command, and JSON never starts a program.
static bool find_setting(const char *key, const Setting **setting, Error *error) {
    SettingList all = settings_with_columns(current_csv_version());
    const char *names[MAX_SETTINGS + 1] = {0};
    for (int i = 0, count = 0; i < all.count; i++) {
        if (!setting_is(all.items[i], "judge")) {
            names[count++] = all.items[i]->name;
        }
    }
    int index;
    if (!name_parse(names, key, "setting", &index, error)) {
        return false;
    }
    *setting = setting_named(names[index]);
    return true;
}

// An axis can only turn a switch on, or leave it as the scenario has it.
static bool add_switch(Axis *axis, const cJSON *value, const cJSON *scenario, Error *error) {
    const SettingField *field = &axis->setting->field;
    bool is_on = false;
    if (json_get(field->parent ? json_get(scenario, field->parent) : scenario, field->key)) {
        return FAIL(error, "the scenario sets this switch too; remove it there");
    }
    if (!read_bool(value, &is_on, error)) {
        return false;
    }
    if (is_on) {
        axis_add_name(axis, "on");
    } else {
        axis_add_unset(axis);
    }
    return true;
}

static bool add_value(AxisReader *reader, const cJSON *value, const cJSON *scenario, Error *error) {
    CellType type = cell_type(reader->axis.setting);
    if (type == CELL_SWITCH) {
        return add_switch(&reader->axis, value, scenario, error);
    }
    if (type == CELL_NUMBER && cJSON_IsNumber(value)) {
        return axis_read_number(reader, value->valuedouble, error);
    }
    if (!cJSON_IsString(value) || !value->valuestring[0]) {
        return FAIL(error, "each value must be %s", type == CELL_NUMBER ? "a number" : "a string that is not empty");
    }
    if (type == CELL_TEXT) {
        axis_add_name(&reader->axis, value->valuestring);
        return true;
    }
    return axis_read_list(reader, value->valuestring, error);
}

static bool read_axis(Sweep *sweep, const cJSON *list, Error *error) {
    AxisReader reader = {0};
    if (is_fault_field_name(list->string) ? !axis_init_fault_field(&reader.axis, list->string, error)
                                          : !find_setting(list->string, &reader.axis.setting, error)) {
        return false;
    }
    bool valid = !sweep_axis(sweep, reader.axis.setting->name) || FAIL(error, "it is varied twice");
    if (cJSON_IsArray(list)) {
        valid = valid && (list->child || FAIL(error, "the list is empty"));
        for (const cJSON *value = list->child; valid && value; value = value->next) {
            valid = add_value(&reader, value, sweep->scenario.document, error);
        }
    } else {
        valid = valid && add_value(&reader, list, sweep->scenario.document, error);
    }
    if (!valid) {
        axis_free(&reader.axis);
        return FAIL_IN(error, "%s", excerpt(list->string).text);
    }
    return sweep_add_axis(sweep, reader.axis, error);
}

bool sweep_from_json(Sweep *sweep, cJSON *document, Error *error) {
    static const char *const keys[] = {"scenario", "vary", "seeds", NULL};
    if (!read_object(document, keys, error) || !require_field(document, "seeds", error)) {
        return false;
    }
    const cJSON *scenario = json_get(document, "scenario");
    const cJSON *vary = json_get(document, "vary");
    if (scenario && !cJSON_IsObject(scenario)) {
        return FAIL(error, "scenario: must be an object, such as {\"algorithm\": \"ad\"}");
    }
    if (vary && !cJSON_IsObject(vary)) {
        return FAIL(error, "vary: must be an object, such as {\"phi\": [10, 20]}");
    }
    sweep->scenario.document = scenario ? scenario : cJSON_AddObjectToObject(document, "scenario");
    sweep->shard = (Shard){.index = 0, .count = 1};
    for (const cJSON *list = vary ? vary->child : NULL; list; list = list->next) {
        if (!read_axis(sweep, list, error)) {
            return FAIL_IN(error, "vary");
        }
    }
    return read_int64(json_get(document, "seeds"), 1, sweep_max_seeds(sweep), &sweep->seeds, error);
}
