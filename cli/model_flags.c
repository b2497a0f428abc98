#include "cli/model_flags.h"

#include "algorithms/algorithm.h"
#include "base/fields.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "proto/rules.h"
#include "runtime/files/input.h"
#include "runtime/files/setting.h"
#include "runtime/judge/judge.h"

#include <string.h>

const Option MODEL_OPTIONS[] = {
    {"algorithm", "NAME", "a built-in algorithm (see askew --help); it brings its theorem's model"},
    {"rules", "TEXT", "a two-robot algorithm as rules, such as '(0,180]:approach else:wait' or '00:S1 10:O1 11:H0'"},
    {"timing", "T", "async, lc-atomic, ssync, fsync or sequential"},
    {"compass", "KIND", "static, dynamic, or none for frames that turn freely"},
    {"phi", "ANGLE", "the compass's bound: 30, 30deg, 0.52rad or pi/6"},
    {"delta", "D", "how far a robot travels before it can be stopped"},
    {"rigid", NULL, "no move is cut short"},
    {"terminate", NULL, "a robot that sees itself gathered ends"},
    {"colors", "N", "colours of each robot's light"},
    {"start-lights", "WHICH", "the colours at the start: any, same, or given (the scenario's)"},
    {"patience-ms", "MS", "how long to wait for an answer (default 10000)"},
    {0}};

const Option EXECUTION_OPTIONS[] = {
    {"robots", "N", "this many robots, placed from the seed"},
    {"placement", "NAME", "random, line, circle, grid or stacked"},
    {"multiplicity", "KIND", "how stacked robots are seen: strong, weak or none"},
    {"visibility", "R", "the radius of sight, or unlimited"},
    {"obstruction", NULL, "a robot hides those behind it"},
    {"mirrored", "WHICH", "left-handed frames: none, all or random"},
    {"converge", "EPS", "aim to come within EPS, instead of gathering"},
    {"goal", "G", "gather, gather-all (crashed robots too), circle or mutual-visibility"},
    {"keep", "K", "what must hold at all times: connected or apart; may be repeated"},
    {"judge", "CMD", "a program that judges each configuration: your own goal or invariant"},
    {"adversary", "NAME", "random (default), round-robin or lazy"},
    {"k", "K", "no robot looks more than K times between two looks of another"},
    {"max-cycles", "N", "give up as undecided after N looks (default 100000)"},
    {"fault", "SPEC", "add a fault, such as kill:robot=0,at=5 or its JSON; may be repeated"},
    {0}};

typedef enum { TEXT, NAME, ANGLE, POSITIVE, COUNT, SEED, SWITCH } ValueKind;

// Where a flag goes in the document, and enough of its type to blame the flag, not the file, for a wrong value.
typedef struct {
    const char *flag, *parent, *key;
    ValueKind kind;
    const char *const *names;
    int64_t low, high;
} Mapping;

static const Mapping MAPPINGS[] = {
    {"algorithm", "algorithm", "name", .kind = TEXT},
    {"rules", "algorithm", "rules", .kind = TEXT},
    {"timing", NULL, "timing", NAME, .names = TIMING_NAMES},
    {"compass", "compass", "kind", NAME, .names = COMPASS_NAMES},
    {"phi", "compass", "phi", .kind = ANGLE},
    {"delta", NULL, "delta", .kind = POSITIVE},
    {"colors", NULL, "colors", COUNT, NULL, 1, MAX_COLORS},
    {"start-lights", NULL, "start_lights", NAME, .names = START_LIGHTS_NAMES},
    {"goal", NULL, "goal", NAME, .names = GOAL_NAMES},
    {"patience-ms", NULL, "patience_ms", COUNT, NULL, 1, MAX_WAIT_MS},
    {"robots", NULL, "robots", COUNT, NULL, 1, MAX_ROBOTS},
    {"placement", NULL, "placement", NAME, .names = PLACEMENT_NAMES},
    {"multiplicity", NULL, "multiplicity", NAME, .names = MULTIPLICITY_NAMES},
    {"visibility", NULL, "visibility", .kind = TEXT},
    {"mirrored", NULL, "mirrored", NAME, .names = MIRRORING_NAMES},
    {"converge", "goal", "converge", .kind = POSITIVE},
    {"adversary", "adversary", "name", NAME, .names = ADVERSARY_NAMES},
    {"k", "adversary", "k", COUNT, NULL, 1, MAX_K},
    {"max-cycles", NULL, "max_cycles", COUNT, NULL, 0, MAX_CYCLES},
    {"seed", NULL, "seed", .kind = SEED},
    {"clock", NULL, "clock", NAME, .names = CLOCK_NAMES},
    {"terminate", "algorithm", "terminate", .kind = SWITCH},
    {"rigid", NULL, "rigid", .kind = SWITCH},
    {"obstruction", NULL, "obstruction", .kind = SWITCH},
};

static bool check_value(const Mapping *mapping, const char *value, Error *error) {
    const cJSON item = {.type = cJSON_String, .valuestring = (char *)value};
    switch (mapping->kind) {
    case NAME:
        return read_name(&item, mapping->names, mapping->flag, &(int){0}, error);
    case ANGLE:
        return read_angle(&item, 0, 180, &(double){0}, error);
    case POSITIVE:
        return read_positive(&item, &(double){0}, error);
    case COUNT:
        return read_int64(&item, mapping->low, mapping->high, &(int64_t){0}, error);
    case SEED:
        return seed_parse(value, &(uint64_t){0}, error);
    default:
        return true;
    }
}

static void set_member(cJSON *object, const char *key, cJSON *value) {
    json_remove(object, key);
    cJSON_AddItemToObject(object, key, value);
}

// The long form of a field that may be a bare name.
static cJSON *section(cJSON *document, const char *key) {
    cJSON *existing = (cJSON *)json_get(document, key);
    if (cJSON_IsObject(existing)) {
        return existing;
    }
    cJSON *object = cJSON_CreateObject();
    if (existing && strcmp(key, "goal") != 0) {
        cJSON_AddItemToObject(object, strcmp(key, "compass") == 0 ? "kind" : "name", cJSON_Duplicate(existing, true));
    }
    set_member(document, key, object);
    return object;
}

// Takes out of the file what a flag has made void.
static void drop_overridden(cJSON *document, const Arguments *arguments) {
    const char *algorithm = flag_value(arguments, "algorithm");
    const char *adversary = flag_value(arguments, "adversary");
    if (flag_value(arguments, "phi")) {
        json_remove((cJSON *)json_get(document, "algorithm"), "phi");
    }
    if (flag_value(arguments, "converge")) {
        json_remove((cJSON *)json_get(document, "goal"), "pattern");
    }
    if (algorithm && !names_equal(algorithm, "table")) {
        json_remove(section(document, "algorithm"), "rules");
    }
    if (flag_value(arguments, "rules")) {
        json_remove(section(document, "algorithm"), "name");
    }
    if (adversary && !names_equal(adversary, "script")) {
        json_remove(section(document, "adversary"), "steps");
        json_remove(section(document, "adversary"), "loop");
    }
}

// Like --fault, --keep adds to the file.
static bool add_invariant(cJSON *document, const char *name, Error *error) {
    if (!name_parse(KEEP_NAMES, name, "invariant", &(int){0}, error)) {
        return FAIL_IN(error, "--keep");
    }
    const cJSON *old = json_get(document, "keep");
    cJSON *list = cJSON_IsArray(old) ? cJSON_Duplicate(old, true) : cJSON_CreateArray();
    if (old && !cJSON_IsArray(old)) {
        cJSON_AddItemToArray(list, cJSON_Duplicate(old, true));
    }
    cJSON_AddItemToArray(list, cJSON_CreateString(name));
    set_member(document, "keep", list);
    return true;
}

static bool apply_flags(cJSON *document, const Arguments *arguments, Error *error) {
    if (flag_value(arguments, "goal") && flag_value(arguments, "converge") &&
        !names_equal(flag_value(arguments, "goal"), "converge")) {
        return FAIL(error, "--goal and --converge each set the goal; give one of them");
    }
    for (const Flag *flag = arguments->flags; flag < arguments->flags + arguments->flag_count; flag++) {
        if (strcmp(flag->name, "keep") == 0 && !add_invariant(document, flag->value, error)) {
            return false;
        }
    }
    drop_overridden(document, arguments);
    for (const Mapping *mapping = MAPPINGS; mapping < MAPPINGS + COUNT_OF(MAPPINGS); mapping++) {
        const char *value = flag_value(arguments, mapping->flag);
        if (value && !check_value(mapping, value, error)) {
            return FAIL_IN(error, "--%s", mapping->flag);
        }
        if (value) {
            cJSON *parent = mapping->parent ? section(document, mapping->parent) : document;
            set_member(parent, mapping->key, mapping->kind == SWITCH ? cJSON_CreateTrue() : cJSON_CreateString(value));
        }
    }
    cJSON *algorithm = flag_value(arguments, "exec") ? section(document, "algorithm") : NULL;
    if (algorithm && !json_get(algorithm, "name") && !json_get(algorithm, "rules")) {
        set_member(algorithm, "name", cJSON_CreateString(EXTERNAL_ALGORITHM));
    }
    return true;
}

static bool add_fault(Scenario *scenario, const char *flag, Error *error) {
    if (scenario->fault_count >= MAX_FAULTS) {
        return FAIL(error, "more than the limit of %d faults", MAX_FAULTS);
    }
    scenario->faults = reallocate(scenario->faults, (size_t)scenario->fault_count + 1, sizeof(Fault));
    cJSON *item = fault_json_from_flag(flag, error);
    bool valid = item && fault_read(item, scenario->robot_count, &scenario->faults[scenario->fault_count++], error);
    cJSON_Delete(item);
    return valid;
}

bool scenario_from_flags(const cJSON *document, const Arguments *arguments, Scenario *scenario, Error *error) {
    const char *path = first_operand(arguments);
    cJSON *merged = cJSON_Duplicate(document, true);
    bool valid = (!cJSON_IsObject(merged) || apply_flags(merged, arguments, error)) &&
                 (setting_from_json(merged, scenario, error) || (path && FAIL_IN(error, "%s", input_name(path).text)));
    cJSON_Delete(merged);
    for (const Flag *flag = arguments->flags; valid && flag < arguments->flags + arguments->flag_count; flag++) {
        if (strcmp(flag->name, "fault") == 0 && !add_fault(scenario, flag->value, error)) {
            scenario_free(scenario);
            return FAIL_IN(error, "--fault %s", excerpt(flag->value).text);
        }
    }
    if (valid && flag_value(arguments, "judge")) {
        judge_attach(scenario, flag_value(arguments, "judge"), interrupt_token());
    }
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

void warn_of_radians(double bare_phi) {
    if (angle_looks_like_radians(bare_phi)) {
        log_line("warning: phi %g is read as degrees; for radians write %grad", bare_phi, bare_phi);
    }
}

static void warn_of_dead_rules(const Scenario *scenario) {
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
        warn_of_radians(scenario->phi);
    }
    Error reason;
    if (!algorithm_is_covered(scenario, &reason)) {
        log_line("note: this setting is outside the theorem of %s: %s", scenario->algorithm.name, reason.text);
    }
    if (scenario->keep_apart && scenario->goal == GOAL_GATHER && !scenario->judged) {
        log_line("note: robots that keep apart cannot gather; --goal sets another goal");
    }
    warn_of_dead_rules(scenario);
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
