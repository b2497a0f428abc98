#include "cli/model_flags.h"

#include "analysis/check/phi_range.h"
#include "base/fields.h"
#include "base/names.h"
#include "base/number.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "runtime/scenario/notes.h"

#include <string.h>

Option MODEL_OPTIONS[MAX_SETTINGS];
Option EXECUTION_OPTIONS[MAX_SETTINGS];

static void list_options(FlagGroup group, Option *options) {
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        if (setting->flag.group == group) {
            *options++ = (Option){setting->flag.name, setting->flag.value, setting->flag.help};
        }
    }
}

// This runs before main, so that each command can name the two lists in a constant.
__attribute__((constructor)) static void list_setting_options(void) {
    list_options(FLAG_OF_MODEL, MODEL_OPTIONS);
    list_options(FLAG_OF_RUN, EXECUTION_OPTIONS);
}

void scenario_source_from_flags(ScenarioSource *source, const cJSON *document, const Arguments *arguments) {
    *source = (ScenarioSource){.document = document,
                               .path = first_operand(arguments),
                               .is_from_flags = true,
                               .has_controller = flag_value(arguments, "exec") != NULL,
                               .cancel = interrupt_token()};
    for (const Flag *flag = arguments->flags; flag < arguments->flags + arguments->flag_count; flag++) {
        for (const Setting *setting = SETTINGS; setting->name; setting++) {
            if (setting->flag.name && strcmp(setting->flag.name, flag->name) == 0) {
                overrides_add(&source->overrides, setting, flag->value);
            }
        }
    }
}

bool scenario_from_flags(const cJSON *document, const Arguments *arguments, Scenario *scenario, Error *error) {
    ScenarioSource source;
    scenario_source_from_flags(&source, document, arguments);
    bool valid = scenario_build(&source, scenario, error);
    overrides_free(&source.overrides);
    return valid;
}

static bool phi_has_no_unit(const cJSON *document, const Arguments *arguments) {
    const cJSON *in_file = json_get(json_get(document, "compass"), "phi");
    in_file = in_file ? in_file : json_get(json_get(document, "algorithm"), "phi");
    const char *typed = flag_value(arguments, "phi") ? flag_value(arguments, "phi") : cJSON_GetStringValue(in_file);
    bool bare = true;
    Error ignored;
    return !typed || (angle_parse(typed, &(double){0}, &bare, &ignored) && bare);
}

void scenario_log_notes(const cJSON *document, const Arguments *arguments, const Scenario *scenario) {
    if (phi_has_no_unit(document, arguments)) {
        phi_warn_if_radians(scenario->phi);
    }
    Text notes = {0};
    scenario_write_notes(scenario, &notes);
    for (const char *line = text_string(&notes); *line; line += strcspn(line, "\n") + 1) {
        log_line("%.*s", (int)strcspn(line, "\n"), line);
    }
    text_free(&notes);
}

bool model_from_flags(const cJSON *document, const Arguments *arguments, Scenario *model, Error *error) {
    if (!scenario_from_flags(document, arguments, model, error)) {
        return false;
    }
    if (!scenario_remove_time(model, error)) {
        scenario_free(model);
        return false;
    }
    return true;
}

void model_log_notes(const cJSON *document, const Arguments *arguments, const Scenario *model) {
    scenario_log_notes(document, arguments, model);
    const char *clock = json_get_string(document, "clock");
    if (clock && !names_equal(clock, CLOCK_NAMES[CLOCK_VIRTUAL])) {
        log_line("note: this covers every order of steps, so the scenario's clock and times are left out");
    }
}

bool scenario_load(const Arguments *arguments, Scenario *scenario, Error *error) {
    cJSON *document = scenario_document(arguments, error);
    bool valid = document && scenario_from_flags(document, arguments, scenario, error);
    if (valid) {
        scenario_log_notes(document, arguments, scenario);
    }
    cJSON_Delete(document);
    return valid;
}
