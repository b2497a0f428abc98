#include "proof/zones/system.h"

#include "base/growth.h"

#include <stdlib.h>

static void append(Cuts *cuts, Bound cut) {
    cuts->items = make_room(cuts->items, (size_t)cuts->count, sizeof(Bound));
    cuts->items[cuts->count++] = cut;
}

void cuts_add(Cuts *cuts, const Sample *sample, Bound cut) {
    append(cuts, bound_shifted(cut, turns_to_first_circle(sample, cut)));
}

static int compare_cuts(const void *first, const void *second) {
    const Bound *a = first, *b = second;
    return a->code != b->code ? (a->code > b->code) - (a->code < b->code)
                              : (llabs(a->slope) > llabs(b->slope)) - (llabs(a->slope) < llabs(b->slope));
}

// It relies on their order, and on repeats being equal.
void cuts_complete(Cuts *cuts, Sample *sample) {
    append(cuts, less_than(whole_degrees(sample, 0)));
    append(cuts, less_than(whole_degrees(sample, 360)));
    qsort(cuts->items, (size_t)cuts->count, sizeof(Bound), compare_cuts);
    int kept = 1;
    for (int i = 1; i < cuts->count; i++) {
        surely_within(sample, cuts->items[kept - 1], cuts->items[i]);
        if (!surely_within(sample, cuts->items[i], cuts->items[kept - 1])) {
            cuts->items[kept++] = cuts->items[i];
        }
    }
    cuts->count = kept;
}

bool claim_angle(const Claim *claim, RuleAngle written, RuleAngle *angle) {
    *angle = written;
    if (!claim->told_phi_is_fixed || written.per_phi.numerator == 0) {
        return true;
    }
    Fraction told;
    angle->per_phi = (Fraction){0, 1};
    return exact_phi(claim->told_phi, &told) && fraction_multiply(written.per_phi, told, &told) &&
           fraction_add(written.degrees, told, &angle->degrees);
}

static bool take_angle(const System *system, RuleAngle written, Angle *angle) {
    return claim_angle(system->claim, written, &written) && sample_angle(&system->sample, written, angle);
}

static bool take_arc(System *system, const RuleArc *arc, ExactRule *exact) {
    Angle from, to;
    if (!take_angle(system, arc->from, &from) || !take_angle(system, arc->to, &to)) {
        return false;
    }
    Bound first = arc->from_closed ? less_than(from) : at_most(from);
    Angle turns = turns_to_first_circle(&system->sample, first);
    exact->from = bound_shifted(first, turns);
    exact->to = bound_shifted(arc->to_closed ? at_most(to) : less_than(to), turns);
    cuts_add(&system->sectors, &system->sample, exact->from);
    cuts_add(&system->sectors, &system->sample, exact->to);
    return true;
}

static bool take_move(const System *system, const Rule *rule, ExactRule *exact) {
    exact->scale = (Fraction){llabs(rule->scale.numerator), rule->scale.denominator};
    if (rule->move != MOVE_GO && !take_angle(system, rule->angle, &exact->heading)) {
        return false;
    }
    exact->heading = angle_sum(exact->heading, whole_degrees(&system->sample, rule->scale.numerator < 0 ? 180 : 0));
    // A look halves the heading, and the half must be a multiple of the unit too.
    Angle half = {exact->heading.ticks / 2, exact->heading.slope / 2}, again;
    return exact->heading.ticks % 2 == 0 && exact->heading.slope % 2 == 0 &&
           sample_angle(&system->sample, sample_written_angle(&system->sample, half), &again) &&
           again.ticks == half.ticks;
}

bool system_init(System *system, const Claim *claim, Fraction phi, int64_t unit) {
    bool is_static = claim->compass == COMPASS_STATIC;
    *system = (System){.claim = claim, .axes = is_static ? 2 : 1};
    Sample *sample = &system->sample;
    if (!sample_init(sample, phi, unit)) {
        return false;
    }
    system->deviation =
        claim->compass == COMPASS_NONE ? whole_degrees(sample, 180) : (Angle){unit * phi.numerator, unit};
    system->frames_are_kept = is_static || surely_negative(sample, less_than(system->deviation));
    system->rules = allocate((size_t)claim->rules.count + 1, sizeof(ExactRule));
    for (int i = 0; i < claim->rules.count; i++) {
        const Rule *rule = &claim->rules.items[i];
        if ((rule->guard == GUARD_ARC && !take_arc(system, &rule->arc, &system->rules[i])) ||
            !take_move(system, rule, &system->rules[i])) {
            return false;
        }
    }
    cuts_complete(&system->sectors, sample);
    return true;
}

void system_free(System *system) {
    free(system->rules);
    free(system->sectors.items);
    *system = (System){0};
}

// The arc's ends are cuts, give or take whole turns, so these comparisons follow from the order of the cuts.
static bool arc_has_sector(const System *system, const ExactRule *rule, int sector) {
    const Bound *cuts = &system->sectors.items[sector];
    Angle turn = whole_degrees(&system->sample, rule->from.code <= cuts[0].code ? 0 : 360);
    return bound_shifted(cuts[1], turn).code <= rule->to.code;
}

int system_rule(const System *system, int own, int other, int sector) {
    const Rules *rules = &system->claim->rules;
    for (int i = 0; i < rules->count; i++) {
        const Rule *rule = &rules->items[i];
        if (rule_fits_colors(rule, own, other) &&
            (rule->guard == GUARD_ANYWHERE ||
             (sector == ON_ONE_POINT
                  ? rule->guard == GUARD_TOGETHER
                  : rule->guard == GUARD_ARC && arc_has_sector(system, &system->rules[i], sector)))) {
            return i;
        }
    }
    return NO_RULE;
}
