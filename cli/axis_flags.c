#include "cli/axis_flags.h"

#include "base/memory.h"
#include "base/names.h"
#include "sweep/axis_list.h"
#include "sweep/fault_field.h"
#include "sweep/setting_cells.h"

#include <stdlib.h>

static bool add_list(AxisReader *reader, const char *typed, Error *error) {
    return axis_read_list(reader, typed, error) ||
           FAIL_IN(error, "--%s %s", reader->axis.setting->flag.name, excerpt(typed).text);
}

// For the settings that the first version of the CSV had, repeating a flag extends its list.
static bool add_all_lists(AxisReader *reader, const Overrides *overrides, Error *error) {
    bool valid = true;
    for (int i = 0; valid && i < overrides->count; i++) {
        valid =
            overrides->items[i].setting != reader->axis.setting || add_list(reader, overrides->items[i].value, error);
    }
    return valid;
}

// For the others, only the last flag can be a list. A single value is no axis, and stays as it was typed, because the
// ids of stored sweeps depend on that.
static bool add_last_list(AxisReader *reader, Overrides *overrides, Error *error) {
    const Setting *setting = reader->axis.setting;
    const char *typed = overrides_get(overrides, setting->name);
    if (!typed || cell_type(setting) == CELL_TEXT || !strpbrk(typed, setting->flag.accumulates ? ",:+" : ",:")) {
        return true;
    }
    overrides_remove_last(overrides, setting);
    return add_list(reader, typed, error);
}

static bool varies_fault_field(const Flag *flag) {
    return strcmp(flag->name, "vary") == 0 && strpbrk(flag->value, ".=");
}

// A fault's name may hold an equals sign, and a list cannot.
static bool add_fault_field(Sweep *sweep, const char *typed, Error *error) {
    const char *equals = strrchr(typed, '=');
    if (!equals) {
        return FAIL(error, "--vary %s: write KIND.FIELD=LIST, such as delay.ms=0,5,10:40:10", excerpt(typed).text);
    }
    Text name = {0};
    text_add_bytes(&name, typed, (size_t)(equals - typed));
    AxisReader reader = {0};
    bool valid = (axis_init_fault_field(&reader.axis, text_string(&name), error) || FAIL_IN(error, "--vary")) &&
                 add_list(&reader, equals + 1, error);
    text_free(&name);
    if (!valid) {
        axis_free(&reader.axis);
    }
    return valid && sweep_add_axis(sweep, reader.axis, error);
}

// Sets `*is_varied` if a --vary names this switch.
static bool find_in_vary(const Setting *setting, const SettingList *settings, const Arguments *arguments,
                         bool *is_varied, Error *error) {
    const char *switches[MAX_SETTINGS + 1] = {0};
    for (int i = 0, count = 0; i < settings->count; i++) {
        if (cell_type(settings->items[i]) == CELL_SWITCH) {
            switches[count++] = settings->items[i]->flag.name;
        }
    }
    bool valid = true;
    for (const Flag *flag = arguments->flags; valid && flag < arguments->flags + arguments->flag_count; flag++) {
        char *list =
            strcmp(flag->name, "vary") == 0 && !varies_fault_field(flag) ? duplicate_string(flag->value) : NULL;
        int index = 0;
        for (char *rest = list; valid && rest;) {
            valid = name_parse(switches, strsep(&rest, ","), "switch", &index, error) || FAIL_IN(error, "--vary");
            *is_varied = *is_varied || (valid && switches[index] == setting->flag.name);
        }
        free(list);
    }
    return valid;
}

// A switch whose flag takes a value, as --judge does, is on with that value.
static bool add_off_and_on(Axis *axis, const SettingList *settings, const Arguments *arguments, Error *error) {
    const SettingFlag *flag = &axis->setting->flag;
    bool is_varied = false;
    bool valid = find_in_vary(axis->setting, settings, arguments, &is_varied, error);
    if (!valid || !is_varied) {
        return valid;
    }
    const char *on = flag->value ? flag_value(arguments, flag->name) : "on";
    if (!on) {
        return FAIL(error, "--vary %s needs --%s %s", flag->name, flag->name, flag->value);
    }
    axis_add_unset(axis);
    axis_add_name(axis, on);
    return true;
}

bool axes_from_flags(Sweep *sweep, const Arguments *arguments, double *bare_phi, Error *error) {
    SettingList settings = settings_with_columns(current_csv_version());
    Overrides *overrides = &sweep->scenario.overrides;
    bool valid = true;
    for (int i = 0; valid && i < settings.count; i++) {
        const Setting *setting = settings.items[i];
        AxisReader reader = {.axis.setting = setting};
        valid = cell_type(setting) == CELL_SWITCH            ? add_off_and_on(&reader.axis, &settings, arguments, error)
                : setting->column.since == FIRST_CSV_VERSION ? add_all_lists(&reader, overrides, error)
                                                             : add_last_list(&reader, overrides, error);
        if (setting_is(setting, "phi")) {
            *bare_phi = reader.has_unit ? 0 : reader.largest;
        }
        if (valid && reader.axis.count) {
            valid = sweep_add_axis(sweep, reader.axis, error);
        } else {
            axis_free(&reader.axis);
        }
    }
    for (const Flag *flag = arguments->flags; valid && flag < arguments->flags + arguments->flag_count; flag++) {
        valid = !varies_fault_field(flag) || add_fault_field(sweep, flag->value, error);
    }
    return valid;
}
