// Finds the rules that can never apply.
#include "proto/rules.h"

#include "base/memory.h"

#include <stdlib.h>

// Where a rule is still in doubt after this many guards have been tried, it gets no warning.
enum { MOST_GUARDS_TRIED = 5000000 };
#define JUST_PAST 1e-11 // degrees: more than the resolution of directions

typedef struct {
    Rules rivals; // the earlier rules for one pair of colours, and last the rule in question
    int own, other;
    int64_t guards_left;
} Trial;

static RuleAngle end_of(const Trial *trial, int index) {
    const Rule *rule = &trial->rivals.items[index / 2];
    return rule->guard != GUARD_ARC ? (RuleAngle){{0, 1}, {0, 1}} : index % 2 ? rule->arc.to : rule->arc.from;
}

static bool may_apply_at(Trial *trial, Vec2 seen, double phi) {
    const Rules *rivals = &trial->rivals;
    trial->guards_left -= rivals->count;
    return trial->guards_left < 0 ||
           rules_match(rivals, trial->own, trial->other, seen, phi) == &rivals->items[rivals->count - 1];
}

// The answer changes only at the ends of arcs.
static bool may_apply_with(Trial *trial, double phi) {
    for (int i = 0; i < 2 * trial->rivals.count; i++) {
        double degrees = fmod(rule_angle_value(end_of(trial, i), phi), 360);
        if (may_apply_at(trial, unit_vector(degrees), phi) ||
            may_apply_at(trial, unit_vector(degrees + JUST_PAST), phi)) {
            return true;
        }
    }
    return false;
}

// The order of the ends changes only at a phi where two of them meet.
static bool may_apply_where_they_meet(Trial *trial, RuleAngle a, RuleAngle b) {
    double closing = fraction_value(a.per_phi) - fraction_value(b.per_phi);
    double apart = fraction_value(b.degrees) - fraction_value(a.degrees);
    apart -= 360 * floor(apart / 360);
    for (int turns = 0; closing > 0 && apart + 360 * turns <= 180 * closing; turns++) {
        double phi = (apart + 360 * turns) / closing;
        if (may_apply_with(trial, phi) || (phi < 180 && may_apply_with(trial, phi + 1e-6))) {
            return true;
        }
    }
    return --trial->guards_left < 0;
}

static bool may_apply(Trial *trial) {
    bool may = may_apply_at(trial, (Vec2){0, 0}, 0) || may_apply_with(trial, 0);
    int ends = 2 * trial->rivals.count;
    for (int i = 0; !may && i < ends * ends; i++) {
        may = may_apply_where_they_meet(trial, end_of(trial, i / ends), end_of(trial, i % ends));
    }
    return may;
}

static bool may_follow(const Rules *earlier, const Rule *rule, int colors, Trial *trial) {
    for (int pair = 0; pair < colors * colors; pair++) {
        trial->own = pair / colors;
        trial->other = pair % colors;
        if (!rule_fits_colors(rule, trial->own, trial->other)) {
            continue;
        }
        bool is_hidden = false;
        trial->rivals.count = 0;
        for (int i = 0; i < earlier->count && !is_hidden; i++) {
            if (rule_fits_colors(&earlier->items[i], trial->own, trial->other)) {
                trial->rivals.items[trial->rivals.count++] = earlier->items[i];
                is_hidden = earlier->items[i].guard == GUARD_ANYWHERE;
            }
        }
        trial->rivals.items[trial->rivals.count++] = *rule;
        if (!is_hidden && may_apply(trial)) {
            return true;
        }
    }
    return false;
}

void rules_warn(const char *text, int colors, Text *lines) {
    Rules rules;
    Error warning;
    if (!rules_parse(text, &rules, &warning)) {
        return;
    }
    int named = rules_colors(&rules);
    int distinct = colors > named ? named + 1 : named; // rules treat all colours that they do not name alike
    Trial trial = {.rivals.items = allocate((size_t)rules.count, sizeof(Rule)), .guards_left = MOST_GUARDS_TRIED};
    for (int i = 0; i < rules.count; i++) {
        const Rule *rule = &rules.items[i];
        if (!may_follow(&(Rules){rules.items, i}, rule, distinct, &trial)) {
            bool is_empty = !may_follow(&(Rules){0}, rule, distinct, &trial);
            error_set(&warning, "the rule \"%s\" can never apply, as %s",
                      excerpt_bytes(text + rule->begin, rule->end - rule->begin).text,
                      is_empty ? "its arc is empty" : "earlier rules take all that it matches");
            rules_fail_at(text, rule->begin, &warning);
            text_printf(lines, "%s\n", warning.text);
        }
    }
    free(trial.rivals.items);
    rules_free(&rules);
}
