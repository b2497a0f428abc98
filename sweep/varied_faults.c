#include "sweep/varied_faults.h"

#include "base/growth.h"
#include "base/names.h"
#include "sweep/fault_field.h"

#include <stdlib.h>
#include <string.h>

enum { IN_DOCUMENT = -1 };

typedef struct {
    cJSON *json; // owned
    FaultKind kind;
    int override; // the index of the one that it came from, or IN_DOCUMENT
    bool has_changed;
} ListedFault;

// The faults of the document and then those of the overrides.
typedef struct {
    ListedFault *items;
    int count;
    bool has_invalid; // one was left out, so the scenario's reader will fail
} FaultList;

static bool is_fault_rate(const Override *override) {
    return setting_is(override->setting, "fault_rate");
}

static bool changes_faults(const Override *override) {
    return is_fault_rate(override) || is_fault_field_name(override->setting->name);
}

static void list_fault(FaultList *list, cJSON *json, int override) {
    const char *name = cJSON_IsObject(json) ? json_get_string(json, "kind") : NULL;
    int kind = name ? name_find(INJECTED_FAULT_NAMES, name) : -1;
    if (kind < 0) {
        list->has_invalid = true;
        cJSON_Delete(json);
        return;
    }
    list->items = grow_array(list->items, (size_t)list->count, sizeof(ListedFault));
    list->items[list->count++] = (ListedFault){json, (FaultKind)kind, override, false};
}

static void list_faults(FaultList *list, const ScenarioSource *source) {
    const cJSON *faults = json_get(source->document, "faults");
    list->has_invalid = !cJSON_IsObject(source->document) || (faults && !cJSON_IsArray(faults));
    for (const cJSON *fault = faults ? faults->child : NULL; fault; fault = fault->next) {
        list_fault(list, cJSON_Duplicate(fault, true), IN_DOCUMENT);
    }
    for (int i = 0; i < source->overrides.count; i++) {
        const Override *override = &source->overrides.items[i];
        if (setting_is(override->setting, "fault")) {
            list_fault(list, fault_spec_to_json(override->value, &(Error){""}), i);
        }
    }
}

static const char *key_of(const Override *change) {
    return is_fault_rate(change) ? "rate" : fault_field_key(change->setting);
}

static bool selects(const Override *change, const ListedFault *fault) {
    if (is_fault_rate(change)) {
        return fault_takes_rate(fault->kind);
    }
    const char *selector = fault_field_selector(change->setting);
    const char *name = json_get_string(fault->json, "name");
    return names_equal(selector, FAULT_NAMES[fault->kind]) || (name && names_equal(selector, name));
}

static bool selects_any(const Override *change, const FaultList *list) {
    bool found = false;
    for (int i = 0; !found && i < list->count; i++) {
        found = selects(change, &list->items[i]);
    }
    return found;
}

static bool fail_without_fault(const Override *change, Error *error) {
    const char *selector = fault_field_selector(change->setting);
    int kind = 0;
    return name_parse(INJECTED_FAULT_NAMES, selector, "fault kind", &kind, error)
               ? FAIL(error, "the scenario has no %s fault; add one, as with --fault %s", FAULT_NAMES[kind],
                      FAULT_NAMES[kind])
               : FAIL_IN(error, "no fault has the name \"%s\"", excerpt(selector).text);
}

static bool change_fault(ListedFault *fault, const Override *change, const Overrides *overrides, Error *error) {
    const char *key = key_of(change);
    if (!fault_has_numeric_field(fault->kind, key)) {
        return FAIL(error, "a %s fault has no numeric field \"%s\"", FAULT_NAMES[fault->kind], excerpt(key).text);
    }
    for (const Override *other = overrides->items; other < change; other++) {
        if (changes_faults(other) && names_equal(key_of(other), key) && selects(other, fault)) {
            return FAIL(error, "%s sets the same field of a %s fault; give one of them",
                        excerpt(other->setting->name).text, FAULT_NAMES[fault->kind]);
        }
    }
    json_remove(fault->json, key);
    cJSON_AddStringToObject(fault->json, key, change->value);
    fault->has_changed = true;
    return true;
}

static bool change_faults(FaultList *list, const Override *change, const Overrides *overrides, Error *error) {
    bool valid = selects_any(change, list) || fail_without_fault(change, error);
    for (int i = 0; valid && i < list->count; i++) {
        valid = !selects(change, &list->items[i]) || change_fault(&list->items[i], change, overrides, error);
    }
    return valid;
}

static void add_drop_if_no_fault_takes_rate(FaultList *list, Overrides *overrides) {
    Override rate = {setting_named("fault_rate"), overrides_get(overrides, "fault_rate")};
    if (rate.value && !selects_any(&rate, list)) {
        overrides_add(overrides, setting_named("fault"), "drop");
        list_fault(list, fault_spec_to_json("drop", &(Error){""}), overrides->count - 1);
    }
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

// Points the source at copies that have the changed faults.
static void write_back(VariedFaults *varied, const FaultList *list, ScenarioSource *source) {
    varied->spec_count = source->overrides.count;
    varied->specs = allocate((size_t)varied->spec_count, sizeof(Text));
    for (int i = 0; i < list->count; i++) {
        const ListedFault *fault = &list->items[i];
        if (fault->has_changed && fault->override == IN_DOCUMENT) {
            varied->document = varied->document ? varied->document : cJSON_Duplicate(source->document, true);
            source->document = varied->document;
            cJSON_ReplaceItemInArray((cJSON *)json_get(varied->document, "faults"), i,
                                     cJSON_Duplicate(fault->json, true));
        } else if (fault->has_changed) {
            Override *override = &source->overrides.items[fault->override];
            write_spec(fault->json, strchr(override->value, '{'), &varied->specs[fault->override]);
            override->value = varied->specs[fault->override].data;
        }
    }
}

static bool change_all(FaultList *list, ScenarioSource *source, Error *error) {
    Overrides *overrides = &source->overrides;
    add_drop_if_no_fault_takes_rate(list, overrides);
    for (const Override *change = overrides->items; change < overrides->items + overrides->count; change++) {
        if (changes_faults(change) && !change_faults(list, change, overrides, error)) {
            return source->is_from_flags ? FAIL_IN(error, "--%s", excerpt(change->setting->flag.name).text)
                                         : FAIL_IN(error, "%s", excerpt(change->setting->name).text);
        }
    }
    return true;
}

bool varied_faults_apply(VariedFaults *varied, ScenarioSource *source, Error *error) {
    *varied = (VariedFaults){0};
    bool has_changes = false;
    for (int i = 0; i < source->overrides.count; i++) {
        has_changes = has_changes || changes_faults(&source->overrides.items[i]);
    }
    if (!has_changes) {
        return true;
    }
    FaultList list = {0};
    list_faults(&list, source);
    bool valid = list.has_invalid || change_all(&list, source, error);
    if (valid) {
        write_back(varied, &list, source);
    }
    for (int i = 0; i < list.count; i++) {
        cJSON_Delete(list.items[i].json);
    }
    free(list.items);
    return valid;
}

void varied_faults_free(VariedFaults *varied) {
    for (int i = 0; i < varied->spec_count; i++) {
        text_free(&varied->specs[i]);
    }
    free(varied->specs);
    cJSON_Delete(varied->document);
}
