#include "sweep/fault_rate.h"

#include "base/memory.h"
#include "base/names.h"
#include "proto/fault.h"

#include <stdlib.h>
#include <string.h>

static bool set_rate(cJSON *fault, const char *rate) {
    const char *name = json_get_string(fault, "kind");
    int kind = name ? name_find(FAULT_NAMES, name) : -1;
    if (kind < 0 || !fault_takes_rate((FaultKind)kind)) {
        return false;
    }
    json_remove(fault, "rate");
    cJSON_AddStringToObject(fault, "rate", rate);
    return true;
}

// Returns a changed copy, or NULL if no fault takes a rate.
static cJSON *rate_document(const cJSON *document, const char *rate) {
    cJSON *copy = cJSON_Duplicate(document, true);
    const cJSON *faults = json_get(copy, "faults");
    bool has_changed = false;
    for (cJSON *fault = faults ? faults->child : NULL; fault; fault = fault->next) {
        has_changed = set_rate(fault, rate) || has_changed;
    }
    if (!has_changed) {
        cJSON_Delete(copy);
    }
    return has_changed ? copy : NULL;
}

// Writes the short form, kind:key=value,key=value, unless it cannot hold the fault.
static void write_spec(const cJSON *fault, bool as_json, Text *spec) {
    for (const cJSON *member = fault->child; member; member = member->next) {
        as_json = as_json || !cJSON_IsString(member);
    }
    if (as_json) {
        json_write(fault, spec);
        return;
    }
    for (const cJSON *member = fault->child; member; member = member->next) {
        if (member == fault->child) {
            text_printf(spec, "%s:", member->valuestring);
        } else {
            text_printf(spec, "%s=%s%s", member->string, member->valuestring, member->next ? "," : "");
        }
    }
}

// If the fault takes a rate, the override is pointed at a new spec that has it.
static void rate_override(RatedFaults *rated, Override *override, const char *rate) {
    Error ignored;
    cJSON *fault = fault_spec_to_json(override->value, &ignored);
    if (fault && set_rate(fault, rate)) {
        Text *spec = &rated->specs[rated->spec_count++];
        write_spec(fault, strchr(override->value, '{'), spec);
        override->value = spec->data;
    }
    cJSON_Delete(fault);
}

void fault_rate_apply(RatedFaults *rated, ScenarioSource *source) {
    Overrides *overrides = &source->overrides;
    *rated = (RatedFaults){0};
    const char *rate = overrides_get(overrides, "fault_rate");
    if (!rate) {
        return;
    }
    rated->document = rate_document(source->document, rate);
    source->document = rated->document ? rated->document : source->document;
    rated->specs = allocate((size_t)overrides->count, sizeof(Text));
    for (int i = 0; i < overrides->count; i++) {
        if (setting_is(overrides->items[i].setting, "fault")) {
            rate_override(rated, &overrides->items[i], rate);
        }
    }
    if (!rated->document && !rated->spec_count) {
        overrides_add(overrides, setting_named("fault"), "drop");
        rate_override(rated, &overrides->items[overrides->count - 1], rate);
    }
}

void rated_faults_free(RatedFaults *rated) {
    for (int i = 0; i < rated->spec_count; i++) {
        text_free(&rated->specs[i]);
    }
    free(rated->specs);
    cJSON_Delete(rated->document);
}
