#include "search/synth/sector_map.h"

#include "base/growth.h"
#include "search/plane.h"

#include <stdlib.h>
#include <string.h>

#define SAME_END 1e-9 // degrees

static const Rule NO_RULE = {.scale = {0, 1}, .angle = {{0, 1}, {0, 1}}, .light = KEEP_LIGHT};

static const Rule *rule_for(const SectorMap *sectors, const Rules *rules, int view, Vec2 seen) {
    const Rule *rule = rules_match(rules, view / sectors->colors, view % sectors->colors, seen, sectors->phi);
    return rule ? rule : &NO_RULE;
}

static void insert_end(double *ends, int *count, double degrees) {
    double end = angle_normal(degrees + SAME_END) < 2 * SAME_END ? 0 : angle_normal(degrees);
    int place = 0;
    while (place < *count && ends[place] < end - SAME_END) {
        place++;
    }
    if (place == *count || ends[place] > end + SAME_END) {
        memmove(ends + place + 1, ends + place, (size_t)((*count)++ - place) * sizeof *ends);
        ends[place] = end;
    }
}

static int find_ends(const SectorMap *sectors, const Rules *rules, int view, double *ends) {
    int count = 0;
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++) {
        if (rule->guard == GUARD_ARC && rule_fits_colors(rule, view / sectors->colors, view % sectors->colors)) {
            insert_end(ends, &count, rule_angle_value(rule->arc.from, sectors->phi));
            insert_end(ends, &count, rule_angle_value(rule->arc.to, sectors->phi));
        }
    }
    return count;
}

static bool angles_equal(RuleAngle a, RuleAngle b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

static bool answer_alike(const Rule *a, const Rule *b, int own) {
    return a == b || (light_after(a, own) == light_after(b, own) && a->move == b->move &&
                      fraction_is(a->scale, b->scale.numerator, b->scale.denominator) &&
                      (a->move == MOVE_GO || angles_equal(a->angle, b->angle)));
}

// A piece is one direction, or what lies between two.
static void add_piece(SectorMap *sectors, const Rules *rules, int view, double from, double width) {
    const Rule *rule = rule_for(sectors, rules, view, unit_vector(from + width / 2));
    SectorView *own = &sectors->views[view];
    RuleSector *last = own->count ? &sectors->items[sectors->count - 1] : NULL;
    if (last && answer_alike(last->rule, rule, view / sectors->colors)) {
        last->width += width;
        last->to_closed = width == 0;
        return;
    }
    Vec2 turn =
        rule->move == MOVE_GO ? (Vec2){1, 0} : unit_vector(angle_normal(rule_angle_value(rule->angle, sectors->phi)));
    uint64_t bit = rule != &NO_RULE && rule - rules->items < 64 ? 1ULL << (rule - rules->items) : 0;
    sectors->items = make_room(sectors->items, (size_t)sectors->count, sizeof(RuleSector));
    sectors->items[sectors->count++] =
        (RuleSector){from, width, width == 0, width == 0, rule, bit, vec_scale(turn, fraction_value(rule->scale))};
    own->count++;
}

static void join_last_to_first(SectorMap *sectors, int view) {
    SectorView *own = &sectors->views[view];
    RuleSector *first = &sectors->items[own->first];
    const RuleSector *last = &sectors->items[sectors->count - 1];
    if (own->count > 1 && answer_alike(first->rule, last->rule, view / sectors->colors)) {
        first->from = last->from;
        first->from_closed = last->from_closed;
        first->width += last->width;
        own->count--;
        sectors->count--;
    }
    if (own->count == 1) {
        *first = (RuleSector){0, 360, true, true, first->rule, first->bit, first->ratio};
    }
    sectors->is_isotropic = sectors->is_isotropic && own->count == 1 && !rule_heads(first->rule);
}

static void make_view(SectorMap *sectors, const Rules *rules, int view) {
    double ends[2 * MAX_RULES];
    int count = find_ends(sectors, rules, view, ends);
    sectors->views[view] = (SectorView){rule_for(sectors, rules, view, (Vec2){0, 0}), sectors->count, 0};
    if (count == 0) {
        add_piece(sectors, rules, view, 0, 360);
    }
    for (int i = 0; i < count; i++) {
        double width = (i + 1 < count ? ends[i + 1] : ends[0] + 360) - ends[i];
        add_piece(sectors, rules, view, ends[i], 0);
        add_piece(sectors, rules, view, ends[i], width);
    }
    join_last_to_first(sectors, view);
}

void sector_map_make(SectorMap *sectors, const Rules *rules, int colors, double phi) {
    sectors->phi = phi;
    sectors->colors = colors;
    sectors->count = 0;
    sectors->is_isotropic = true;
    for (int view = 0; view < colors * colors; view++) {
        make_view(sectors, rules, view);
    }
}

void sector_map_free(SectorMap *sectors) {
    free(sectors->items);
}
