#include "runtime/scenario/notes.h"

#include "algorithms/algorithm.h"
#include "base/names.h"
#include "base/number.h"
#include "proto/rules.h"
#include "proto/setting_values.h"

#include <string.h>

static void warn_of_unused_rules(const Scenario *scenario, Text *out) {
    Text lines = {0};
    if (scenario->algorithm.rules[0]) {
        rules_warn(scenario->algorithm.rules, scenario->colors, &lines);
    }
    for (const char *line = text_string(&lines); *line; line += strcspn(line, "\n") + 1) {
        text_printf(out, "warning: rules: %.*s\n", (int)strcspn(line, "\n"), line);
    }
    text_free(&lines);
}

static bool is_changed(const Scenario *scenario, const char *name) {
    const Setting *setting = setting_named(name);
    return setting_number(setting, scenario) != setting->initial;
}

static bool drops_messages(const Scenario *scenario) {
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if (fault->kind == FAULT_DROP && fault->rate > 0) {
            return true;
        }
    }
    return false;
}

void scenario_write_time_notes(const Scenario *scenario, Text *out) {
    if (is_changed(scenario, "move_ms") && !clock_is_timed(scenario->clock)) {
        text_add(out, "note: move_ms changes nothing under the virtual clock\n");
    } else if (is_changed(scenario, "move_ms") && scenario->speed > 0) {
        text_add(out, "note: moves have a speed, so move_ms changes nothing\n");
    }
    if (scenario->clock == CLOCK_WALL && is_changed(scenario, "compute_ms")) {
        text_add(out, "note: under the wall clock an answer takes its real time, so compute_ms changes nothing\n");
    }
    if (scenario->clock == CLOCK_WALL && is_changed(scenario, "restart_ms")) {
        text_add(out, "note: under the wall clock a restart takes its real time, so restart_ms changes nothing\n");
    }
    if (clock_is_timed(scenario->clock) && scenario->resend_ms == 0 && drops_messages(scenario)) {
        text_add(out, "note: the scheduler knows of each drop and sends again at once, so loss costs almost nothing; "
                      "--resend-ms gives it a real timeout\n");
    }
}

void model_write_clock_note(const cJSON *document, Text *out) {
    const char *clock = json_get_string(document, "clock");
    if (clock && !names_equal(clock, CLOCK_NAMES[CLOCK_VIRTUAL])) {
        text_add(out, "note: this covers every order of steps, so the scenario's clock and times are left out\n");
    }
}

void phi_write_unit_note(double degrees, Text *out) {
    if (angle_looks_like_radians(degrees)) {
        text_printf(out, "warning: phi %g is read as degrees; for radians write %grad\n", degrees, degrees);
    }
}

static bool phi_has_no_unit(const cJSON *document, const char *typed_phi) {
    const cJSON *in_file = json_get(json_get(document, "compass"), "phi");
    in_file = in_file ? in_file : json_get(json_get(document, "algorithm"), "phi");
    const char *typed = typed_phi ? typed_phi : cJSON_GetStringValue(in_file);
    bool bare = true;
    Error ignored;
    return !typed || (angle_parse(typed, &(double){0}, &bare, &ignored) && bare);
}

void scenario_write_notes(const Scenario *scenario, const cJSON *document, const char *typed_phi, Text *out) {
    if (phi_has_no_unit(document, typed_phi)) {
        phi_write_unit_note(scenario->phi, out);
    }
    Error reason;
    if (!algorithm_is_covered(scenario, &reason)) {
        text_printf(out, "note: this setting is outside the theorem of %s: %s\n", scenario->algorithm.name,
                    reason.text);
    }
    if (scenario->keep_apart && scenario->goal == GOAL_GATHER && !scenario->judged) {
        text_add(out, "note: robots that keep apart cannot gather; --goal sets another goal\n");
    }
    warn_of_unused_rules(scenario, out);
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if ((fault->kind == FAULT_CRASH || fault->kind == FAULT_DISPLACE) && fault->until != FOREVER &&
            fault->victim <= 1) {
            text_printf(out, "note: %s happens once and for good, so its \"until\" changes nothing\n",
                        FAULT_NAMES[fault->kind]);
        }
    }
    scenario_write_time_notes(scenario, out);
}
