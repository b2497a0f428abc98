#include "view/web/draft.h"

#include "base/json_lists.h"
#include "base/json_writer.h"
#include "base/memory.h"
#include "base/sort.h"
#include "proto/rules.h"
#include "runtime/files/setting.h"
#include "view/web/values.h"

#include <stdlib.h>

enum { DEGREES_BETWEEN_TARGETS = 5 };

static void write_error(const Error *error, Text *out) {
    text_add(out, "{\"error\":");
    json_write_string(out, error->text);
}

void draft_write_scenario(const Text *draft, Text *out) {
    Error error;
    Scenario scenario;
    cJSON *document = json_read_keeping_lists(text_string(draft), draft->length, SCRIPT_KEYS, &error);
    if (document && setting_from_json(document, &scenario, &error)) {
        text_add(out, "{\"scenario\":");
        scenario_write(&scenario, false, out);
        if (!algorithm_is_covered(&scenario, &error)) {
            json_add_string(out, "note", error.text);
        }
        scenario_free(&scenario);
    } else {
        write_error(&error, out);
    }
    cJSON_Delete(document);
    text_add(out, "}\n");
}

// What a robot of one colour does all round, when the other has a given colour.
typedef struct {
    const Rules *rules;
    AlgorithmSpec algorithm;
    int own, other;
} Ring;

// -1 where none applies.
static int rule_for(const Ring *ring, Vec2 seen) {
    const Rule *rule = rules_match(ring->rules, ring->own, ring->other, seen, ring->algorithm.phi);
    return rule ? (int)(rule - ring->rules->items) : -1;
}

static double within_turn(double degrees) {
    return fmod(fmod(degrees, 360) + 360, 360);
}

// Only at an arc's end can the rule change. Each has the rule on it, and the rule from there to the next.
static void write_boundaries(const Ring *ring, Text *out) {
    double *ends = allocate(2 * (size_t)ring->rules->count + 2, sizeof(double));
    size_t count = 1;
    for (const Rule *rule = ring->rules->items; rule < ring->rules->items + ring->rules->count; rule++) {
        if (rule->guard == GUARD_ARC) {
            ends[count++] = within_turn(rule_angle_value(rule->arc.from, ring->algorithm.phi));
            ends[count++] = within_turn(rule_angle_value(rule->arc.to, ring->algorithm.phi));
        }
    }
    sort_doubles(ends, count);
    ends[count] = 360;
    const char *separator = "";
    text_add(out, ",\"boundaries\":[");
    for (size_t i = 0; i < count; i++) {
        if (ends[i] < ends[i + 1]) {
            text_printf(out, "%s{\"at\":%.12g,\"on\":%d,\"after\":%d}", separator, ends[i],
                        rule_for(ring, unit_vector(ends[i])), rule_for(ring, unit_vector((ends[i] + ends[i + 1]) / 2)));
            separator = ",";
        }
    }
    text_add(out, "]");
    free(ends);
}

static void write_targets(const Ring *ring, Text *out) {
    text_add(out, ",\"targets\":[");
    for (int degrees = 0; degrees < 360; degrees += DEGREES_BETWEEN_TARGETS) {
        Vec2 seen = unit_vector(degrees);
        Activation activation = {.algorithm = &ring->algorithm,
                                 .snapshot = &seen,
                                 .count = 1,
                                 .colors = MAX_RULE_COLORS,
                                 .light = ring->own,
                                 .lights = &ring->other};
        text_printf(out, "%s{\"seen_at\":%d,\"rule\":%d,\"target\":", degrees ? "," : "", degrees,
                    rule_for(ring, seen));
        add_vector(out, widevec(rules_decide(ring->rules, &activation).target, 0), 0);
        text_add(out, "}");
    }
    text_add(out, "]");
}

static const char *deed_of(const Rule *rule) {
    double scale = fraction_value(rule->scale);
    return scale == 0 ? "wait" : rule->move != MOVE_GO ? "rotate" : scale == 1 ? "approach" : "other";
}

static void write_each_rule(const Rules *rules, Text *out) {
    Text words = {0};
    text_add(out, ",\"rules\":[");
    for (int i = 0; i < rules->count; i++) {
        text_clear(&words);
        rule_write(&rules->items[i], &words);
        text_printf(out, "%s{\"deed\":\"%s\"", i ? "," : "", deed_of(&rules->items[i]));
        json_add_string(out, "text", words.data);
        text_add(out, "}");
    }
    text_add(out, "]");
    text_free(&words);
}

// 0 where it is absent.
static double number_within(const cJSON *document, const char *key, double most) {
    return fmin(fmax(cJSON_GetNumberValue(cJSON_GetObjectItem(document, key)), 0), most);
}

static void write_rules(const cJSON *document, const char *text, const Rules *rules, Text *out) {
    int colors = rules_colors(rules);
    Ring ring = {.rules = rules,
                 .algorithm = {.phi = number_within(document, "phi", 180)},
                 .own = (int)number_within(document, "own", colors - 1),
                 .other = (int)number_within(document, "other", colors - 1)};
    text_printf(out, "{\"colors\":%d,\"own\":%d,\"other\":%d,\"together\":%d", colors, ring.own, ring.other,
                rule_for(&ring, (Vec2){0, 0}));
    write_each_rule(rules, out);
    write_boundaries(&ring, out);
    write_targets(&ring, out);
    Text warnings = {0};
    rules_warn(text, colors, &warnings);
    json_add_string(out, "warnings", text_string(&warnings));
    text_free(&warnings);
}

void draft_write_rules(const Text *draft, Text *out) {
    Error error;
    Rules rules;
    size_t offset = 0;
    cJSON *document = json_read(text_string(draft), draft->length, &error);
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(document, "rules"));
    if (document && !text) {
        error_set(&error, "expected an object whose \"rules\" is a string");
    }
    if (!text) {
        write_error(&error, out);
    } else if (rules_parse_placing(text, &rules, &offset, &error)) {
        write_rules(document, text, &rules, out);
        rules_free(&rules);
    } else {
        rules_fail_at(text, offset, &error);
        write_error(&error, out);
        text_printf(out, ",\"offset\":%zu", offset);
    }
    cJSON_Delete(document);
    text_add(out, "}\n");
}

void draft_write_rules_of(const Algorithm *algorithm, Text *out) {
    Error ignored;
    Rules rules;
    if (algorithm->rules && rules_parse(algorithm->rules, &rules, &ignored)) {
        Text lines = {0};
        rules_write(&rules, "\n", &lines);
        json_add_string(out, "rules", lines.data);
        text_free(&lines);
        rules_free(&rules);
    }
}
