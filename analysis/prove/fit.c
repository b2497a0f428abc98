// Sectors are found at two values of phi, which gives each angle as a line in phi. The rules are then tried on
// other directions, distances and values of phi.
#include "analysis/prove/fit.h"

#include "analysis/prove/fit_sectors.h"
#include "base/growth.h"
#include "scheduler/model/random.h"

#include <stdlib.h>

enum { VOTING_PHIS = 127, VOTING_DISTANCES = 7, TRIED_PHIS = 12, TRIED_DIRECTIONS = 400, TRIED_DOUBLINGS = 40 };
#define BOUNDARY_TOLERANCE 1e-7 // degrees
#define ANGLE_TOLERANCE 3e-11

typedef struct {
    FitAsker asker;
    PhiRange at; // the two values of phi, which may be one
    Rules rules;
    Random random;
} Fit;

static void add_rule(Fit *fit, Rule rule, GuardKind guard) {
    bool has_lights = fit->asker.model->colors > 1;
    rule.own = has_lights ? fit->asker.own : ANY_COLOR;
    rule.other = has_lights ? fit->asker.other : ANY_COLOR;
    rule.guard = guard;
    fit->rules.items = make_room(fit->rules.items, (size_t)fit->rules.count, sizeof(Rule));
    fit->rules.items[fit->rules.count++] = rule;
}

static bool fit_line(const Fit *fit, double at_low, double at_high, double tolerance, RuleAngle *angle) {
    double width = fit->at.high - fit->at.low;
    double rise = remainder(at_high - at_low, 360);
    angle->per_phi = (Fraction){0, 1};
    if (width > 0 && !fraction_between((rise - tolerance) / width, (rise + tolerance) / width, &angle->per_phi)) {
        return false;
    }
    double degrees = at_low - fraction_value(angle->per_phi) * fit->at.low;
    return fraction_between(degrees - tolerance, degrees + tolerance, &angle->degrees);
}

static bool refuse_change(const Fit *fit) {
    return FAIL(fit->asker.error, "between phi %g and %g, its answers change in a way that rules cannot say",
                fit->at.low, fit->at.high);
}

// Gives each sector its move and both ends.
static bool fit_arcs(Fit *fit, Rule *arcs, int *count) {
    FittedSectors low, high;
    fit->asker.spec.phi = fit->at.low;
    if (!fit_sectors(&fit->asker, &low)) {
        return false;
    }
    high = low;
    fit->asker.spec.phi = fit->at.high;
    if (fit->at.high > fit->at.low && !fit_sectors(&fit->asker, &high)) {
        return false;
    }
    bool fits = low.count == high.count;
    for (int i = 0; i < low.count && fits; i++) {
        arcs[i] = low.items[i].move;
        fits = fit_line(fit, low.items[i].start, high.items[i].start, BOUNDARY_TOLERANCE, &arcs[i].arc.from) &&
               fit_line(fit, fraction_value(arcs[i].angle.degrees), fraction_value(high.items[i].move.angle.degrees),
                        ANGLE_TOLERANCE, &arcs[i].angle);
    }
    for (int i = 0; i < low.count && fits; i++) {
        arcs[i].arc.to = arcs[(i + 1) % low.count].arc.from;
    }
    RuleArc *last = &arcs[low.count - 1].arc; // it reaches 0 or passes it
    bool passes = low.items[0].start > 0;
    Fraction *end = passes ? &last->from.degrees : &last->to.degrees;
    fits = fits && fraction_add(*end, (Fraction){passes ? -360 : 360, 1}, end);
    *count = low.count;
    return fits || refuse_change(fit);
}

// On an oblique boundary the program's own rounding picks the side, so many values of phi and distances vote.
static bool fit_boundary(Fit *fit, Rule *before, Rule *after) {
    FitAsker *asker = &fit->asker;
    FitExchange votes[VOTING_DISTANCES];
    int for_before = 0, for_after = 0;
    int phis = fit->at.high > fit->at.low && before != after ? VOTING_PHIS : 1;
    for (int i = 0; i < phis; i++) {
        asker->spec.phi = fit->at.low + (fit->at.high - fit->at.low) * i / phis;
        Vec2 direction = unit_vector(rule_angle_value(after->arc.from, asker->spec.phi));
        for (int j = 0; j < VOTING_DISTANCES; j++) {
            votes[j].seen = vec_scale(direction, 2 + random_within(&fit->random, 1));
        }
        if (!fit_asker_ask(asker, votes, VOTING_DISTANCES)) {
            return false;
        }
        for (int j = 0; j < VOTING_DISTANCES; j++) {
            for_before += fit_move_agrees(asker, *before, &votes[j]);
            for_after += fit_move_agrees(asker, *after, &votes[j]);
        }
    }
    Rule alone;
    if (2 * (for_before + for_after) > phis * VOTING_DISTANCES) {
        bool is_before = for_before == for_after ? before->move == MOVE_GO : for_before > for_after;
        *(is_before ? &before->arc.to_closed : &after->arc.from_closed) = true;
    } else if (fit_move(asker, votes, false, &alone)) {
        alone.arc = (RuleArc){before->arc.to, before->arc.to, true, true};
        add_rule(fit, alone, GUARD_ARC);
    }
    return true;
}

static bool fit_colors(Fit *fit) {
    Rule arcs[MAX_FITTED_SECTORS], together;
    FitExchange on_one_point = {0};
    int count;
    if (!fit_arcs(fit, arcs, &count) || !fit_asker_ask(&fit->asker, &on_one_point, 1)) {
        return false;
    }
    if (!fit_move(&fit->asker, &on_one_point, false, &together)) {
        return fit_asker_refuse(&fit->asker, &on_one_point, "but under rules a robot stays on a shared point");
    }
    for (int i = 0; i < count; i++) {
        if (!fit_boundary(fit, &arcs[(i + count - 1) % count], &arcs[i])) {
            return false;
        }
    }
    bool is_everywhere = count == 1 && (arcs[0].arc.from_closed || arcs[0].arc.to_closed);
    if (together.light != (is_everywhere ? arcs[0].light : KEEP_LIGHT)) {
        add_rule(fit, together, GUARD_TOGETHER);
    }
    for (int i = 0; i < count; i++) {
        add_rule(fit, arcs[i], is_everywhere ? GUARD_ANYWHERE : GUARD_ARC);
    }
    return true;
}

static bool is_near_boundary(const Rules *rules, double degrees, double phi) {
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++) {
        if (rule->guard == GUARD_ARC &&
            fabs(remainder(degrees - rule_angle_value(rule->arc.from, phi), 360)) < FIT_MARGIN / 2) {
            return true;
        }
    }
    return false;
}

// The shared point, the axes, both sides of each boundary, and then any directions.
static Vec2 point_to_try(Fit *fit, const Rules *rules, int index) {
    double phi = fit->asker.spec.phi;
    double degrees = random_within(&fit->random, 180);
    const Rule *rule = &rules->items[index / 2 % rules->count];
    if (index < 4) {
        degrees = 90 * index;
    } else if (index < 4 + 2 * rules->count && rule->guard == GUARD_ARC) {
        degrees = fmod(rule_angle_value(rule->arc.from, phi), 360) + (index % 2 ? FIT_MARGIN : -FIT_MARGIN);
    }
    double distance = exp2(random_within(&fit->random, index % 3 ? 4 : TRIED_DOUBLINGS));
    return vec_scale(unit_vector(degrees), index >= 4 && is_near_boundary(rules, degrees, phi) ? 0 : distance);
}

static bool try_colors(Fit *fit, const Rules *rules) {
    size_t count = TRIED_DIRECTIONS + 2 * (size_t)rules->count;
    FitExchange *exchanges = allocate(count + 1, sizeof(FitExchange));
    for (size_t i = 0; i < count; i++) {
        exchanges[i].seen = point_to_try(fit, rules, (int)i);
    }
    bool fits = fit_asker_ask(&fit->asker, exchanges, count + 1);
    for (size_t i = 0; i <= count && fits; i++) {
        fits = fit_asker_agrees(&fit->asker, rules, &exchanges[i]) ||
               fit_asker_refuse(&fit->asker, &exchanges[i], "unlike the rules that fit its answers at distance 1");
    }
    free(exchanges);
    return fits;
}

static void choose_colors(Fit *fit, int pair, double share_before) {
    int colors = fit->asker.model->colors;
    fit->asker.own = pair / colors;
    fit->asker.other = pair % colors;
    fit->asker.share_done = share_before + 0.5 * pair / (colors * colors);
}

// It is the text that is tried, since that is what will be proved.
static bool try_text(Fit *fit, PhiRange range, const char *text) {
    Rules rules;
    if (!rules_parse(text, &rules, fit->asker.error)) {
        return FAIL_IN(fit->asker.error, "its moves are beyond what rules can say");
    }
    int colors = fit->asker.model->colors;
    int phis = range.high > range.low ? TRIED_PHIS : 1;
    bool fits = true;
    for (int i = 0; i < colors * colors * phis && fits; i++) {
        choose_colors(fit, i / phis, 0.5);
        fit->asker.spec.phi = i % phis ? range.high - (range.high - range.low) * (i % phis - 1) / phis : range.low;
        fits = try_colors(fit, &rules);
    }
    rules_free(&rules);
    return fits;
}

static bool fit_at(Fit *fit, PhiRange at, PhiRange range, Text *text) {
    int colors = fit->asker.model->colors;
    bool fits = true;
    fit->at = at;
    for (int pair = 0; pair < colors * colors && fits; pair++) {
        choose_colors(fit, pair, 0);
        fits = fit_colors(fit);
    }
    text_clear(text);
    rules_write(&fit->rules, "\n", text);
    rules_free(&fit->rules);
    return fits && (text->length < RULES_BYTES || FAIL(fit->asker.error, "its answers need too many rules")) &&
           try_text(fit, range, text->data);
}

ExitCode fit_rules(const Scenario *model, const PhiRange *range, Oracle oracle, Progress progress, Text *rules,
                   Error *error) {
    if (!model->deterministic || model->colors > MAX_RULE_COLORS) {
        error_set(error, "no rules fit the program: rules toss no coins, and have at most %d colours", MAX_RULE_COLORS);
        return EXIT_UNDECIDED;
    }
    Fit fit = {.asker = {model, oracle, model->algorithm, .progress = progress, .error = error}, .random = {1}};
    bool is_fixed = !range || (model->compass != COMPASS_NONE && model->algorithm.phi != model->phi);
    PhiRange told = !is_fixed ? *range : (PhiRange){model->algorithm.phi, model->algorithm.phi};
    // For one phi, rules in terms of phi still read best. A program that bears that phi will bear a smaller one.
    double span = told.high > told.low ? told.high - told.low : told.high / 4;
    bool fits = fit_at(&fit, (PhiRange){told.high - 0.4871 * span, told.high - 0.3719 * span}, told, rules);
    if (!fits && !fit.asker.broken && told.high == told.low && span > 0) {
        fits = fit_at(&fit, told, told, rules);
    }
    if (!fits && !fit.asker.broken) {
        error_prefix(error, "no rules fit the program");
    }
    return fits ? EXIT_OK : fit.asker.broken ? EXIT_FAILED : EXIT_UNDECIDED;
}
