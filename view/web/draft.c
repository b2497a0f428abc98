#include "view/web/draft.h"

#include "base/json_lists.h"
#include "base/json_writer.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/sort.h"
#include "proto/rules.h"
#include "runtime/files/scenario_setup.h"
#include "view/web/wide_json.h"

#include <stdlib.h>

enum { DEGREES_BETWEEN_TARGETS = 5 };

void draft_write_scenario(const Text *draft, Text *out) {
    Error error;
    Scenario scenario;
    cJSON *document =
        json_read_keeping_lists(text_string(draft), draft->length, SCRIPT_KEYS, MAX_POSTED_VALUES, &error);
    json_open_object(out);
    if (document && scenario_from_json_packed(document, &scenario, &error)) {
        scenario_write(&scenario, false, json_key(out, "scenario"));
        if (!algorithm_is_covered(&scenario, &error)) {
            json_add_string(out, "note", error.text);
        }
        scenario_free(&scenario);
    } else {
        json_add_string(out, "error", error.text);
    }
    json_close_object(out);
    cJSON_Delete(document);
}

// What a robot of one colour does in each direction, when the other robot has a given colour.
typedef struct {
    const Rules *rules;
    AlgorithmSpec algorithm;
    int own, other;
} RuleRing;

// Returns the index of the rule that applies, or -1 if none does.
static int rule_for(const RuleRing *ring, Vec2 seen) {
    const Rule *rule = rules_match(ring->rules, ring->own, ring->other, seen, ring->algorithm.phi);
    return rule ? (int)(rule - ring->rules->items) : -1;
}

static double normalize_degrees(double degrees) {
    return fmod(fmod(degrees, 360) + 360, 360);
}

// The rule can only change at the end of an arc. For each such angle this writes the rule that applies exactly there,
// and the rule that applies from there to the next.
static void write_boundaries(const RuleRing *ring, Text *out) {
    double *ends = allocate(2 * (size_t)ring->rules->count + 2, sizeof(double));
    size_t count = 1;
    for (const Rule *rule = ring->rules->items; rule < ring->rules->items + ring->rules->count; rule++) {
        if (rule->guard == GUARD_ARC) {
            ends[count++] = normalize_degrees(rule_angle_value(rule->arc.from, ring->algorithm.phi));
            ends[count++] = normalize_degrees(rule_angle_value(rule->arc.to, ring->algorithm.phi));
        }
    }
    sort_doubles(ends, count);
    ends[count] = 360;

    json_open_array(json_key(out, "boundaries"));
    for (size_t i = 0; i < count; i++) {
        if (ends[i] < ends[i + 1]) {
            json_open_object(json_item(out));
            text_printf(json_key(out, "at"), "%.12g", ends[i]);
            json_add_int(out, "on", rule_for(ring, unit_vector(ends[i])));
            json_add_int(out, "after", rule_for(ring, unit_vector((ends[i] + ends[i + 1]) / 2)));
            json_close_object(out);
        }
    }
    json_close_array(out);
    free(ends);
}

static void write_targets(const RuleRing *ring, Text *out) {
    json_open_array(json_key(out, "targets"));
    for (int degrees = 0; degrees < 360; degrees += DEGREES_BETWEEN_TARGETS) {
        Vec2 seen = unit_vector(degrees);
        Activation activation = {.algorithm = &ring->algorithm,
                                 .snapshot = &seen,
                                 .count = 1,
                                 .colors = MAX_RULE_COLORS,
                                 .light = ring->own,
                                 .lights = &ring->other};
        json_open_object(json_item(out));
        json_add_int(out, "seen_at", degrees);
        json_add_int(out, "rule", rule_for(ring, seen));
        write_vector_in_units(json_key(out, "target"), widevec(rules_decide(ring->rules, &activation).target, 0), 0);
        json_close_object(out);
    }
    json_close_array(out);
}

static const char *behaviour_name(const Rule *rule) {
    double scale = fraction_value(rule->scale);
    return scale == 0 ? "wait" : rule->move != MOVE_GO ? "rotate" : scale == 1 ? "approach" : "other";
}

static void write_each_rule(const Rules *rules, Text *out) {
    Text words = {0};
    json_open_array(json_key(out, "rules"));
    for (int i = 0; i < rules->count; i++) {
        text_clear(&words);
        rule_write(&rules->items[i], &words);
        json_open_object(json_item(out));
        json_add_string(out, "deed", behaviour_name(&rules->items[i]));
        json_add_string(out, "text", words.data);
        json_close_object(out);
    }
    json_close_array(out);
    text_free(&words);
}

// Returns the member clamped to [0, max], or 0 if it is absent.
static double number_within(const cJSON *document, const char *key, double max) {
    return fmin(fmax(cJSON_GetNumberValue(cJSON_GetObjectItem(document, key)), 0), max);
}

static void write_rules(const cJSON *document, const char *text, const Rules *rules, Text *out) {
    int colors = rules_colors(rules);
    RuleRing ring = {.rules = rules,
                     .algorithm = {.phi = number_within(document, "phi", 180)},
                     .own = (int)number_within(document, "own", colors - 1),
                     .other = (int)number_within(document, "other", colors - 1)};
    json_add_int(out, "colors", colors);
    json_add_int(out, "own", ring.own);
    json_add_int(out, "other", ring.other);
    json_add_int(out, "together", rule_for(&ring, (Vec2){0, 0}));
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
    json_open_object(out);
    if (!text) {
        json_add_string(out, "error", error.text);
    } else if (rules_parse_with_offset(text, &rules, &offset, &error)) {
        write_rules(document, text, &rules, out);
        rules_free(&rules);
    } else {
        rules_fail_at(text, offset, &error);
        json_add_string(out, "error", error.text);
        json_add_int(out, "offset", (int64_t)offset);
    }
    json_close_object(out);
    cJSON_Delete(document);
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
