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

// In the short form where that can hold it: kind:key=value,key=value.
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

static bool rate_flag(Flag *flag, const char *rate, Text *spec) {
    Error ignored;
    cJSON *fault = fault_json_from_flag(flag->value, &ignored);
    bool takes_rate = fault && set_rate(fault, rate);
    if (takes_rate) {
        write_spec(fault, strchr(flag->value, '{'), spec);
        flag->value = spec->data;
    }
    cJSON_Delete(fault);
    return takes_rate;
}

void fault_rate_apply(RatedFaults *rated, const cJSON *document, Arguments *arguments) {
    *rated = (RatedFaults){0};
    const char *rate = flag_value(arguments, "fault-rate");
    if (!rate) {
        return;
    }
    rated->document = rate_document(document, rate);
    rated->specs = allocate((size_t)arguments->flag_count, sizeof(Text));
    Flag *end = arguments->flags + arguments->flag_count;
    for (Flag *flag = arguments->flags; flag < end; flag++) {
        rated->spec_count +=
            strcmp(flag->name, "fault") == 0 && rate_flag(flag, rate, &rated->specs[rated->spec_count]);
    }
    for (Flag *flag = arguments->flags; flag < end && !rated->document && !rated->spec_count; flag++) {
        if (strcmp(flag->name, "fault-rate") == 0) {
            *flag = (Flag){"fault", "drop"};
            rated->spec_count += rate_flag(flag, rate, rated->specs);
        }
    }
}

void rated_faults_free(RatedFaults *rated) {
    for (int i = 0; i < rated->spec_count; i++) {
        text_free(&rated->specs[i]);
    }
    free(rated->specs);
    cJSON_Delete(rated->document);
}
