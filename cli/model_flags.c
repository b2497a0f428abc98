#include "cli/model_flags.h"

#include "algorithms/algorithm.h"
#include "analysis/check/phi_range.h"
#include "base/number.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "proto/rules.h"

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

static void warn_of_unused_rules(const Scenario *scenario) {
    Text lines = {0};
    if (scenario->algorithm.rules[0]) {
        rules_warn(scenario->algorithm.rules, scenario->colors, &lines);
    }
    for (const char *line = text_string(&lines); *line; line += strcspn(line, "\n") + 1) {
        log_line("warning: rules: %.*s", (int)strcspn(line, "\n"), line);
    }
    text_free(&lines);
}

void scenario_log_notes(const cJSON *document, const Arguments *arguments, const Scenario *scenario) {
    if (phi_has_no_unit(document, arguments)) {
        phi_warn_if_radians(scenario->phi);
    }
    Error reason;
    if (!algorithm_is_covered(scenario, &reason)) {
        log_line("note: this setting is outside the theorem of %s: %s", scenario->algorithm.name, reason.text);
    }
    if (scenario->keep_apart && scenario->goal == GOAL_GATHER && !scenario->judged) {
        log_line("note: robots that keep apart cannot gather; --goal sets another goal");
    }
    warn_of_unused_rules(scenario);
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if ((fault->kind == FAULT_CRASH || fault->kind == FAULT_DISPLACE) && fault->until != FOREVER) {
            log_line("note: %s happens once and for good, so its \"until\" changes nothing", FAULT_NAMES[fault->kind]);
        }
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
