#include "search/synth/symmetry.h"

#include "base/memory.h"
#include "search/plane.h"

#include <string.h>

// Angles are counted in units, so that equal ones compare equal. Phi may have three decimals.
enum { PHI_UNITS = 1000, PER_PHI_UNITS = 720, UNITS_PER_DEGREE = PHI_UNITS * PER_PHI_UNITS };
enum { MOST_RENAMED = 4, MOST_SECTORS = 64 };
#define FULL_TURN (360LL * UNITS_PER_DEGREE)

static bool is_whole_in_units(RuleAngle angle, double phi) {
    return UNITS_PER_DEGREE % angle.degrees.denominator == 0 &&
           (angle.per_phi.numerator == 0 ||
            (PER_PHI_UNITS % angle.per_phi.denominator == 0 && rint(phi * PHI_UNITS) / PHI_UNITS == phi));
}

static bool is_handled(const Subject *subject) {
    const SectorMap *sectors = subject->sectors;
    bool handled = sectors->count <= MOST_SECTORS;
    for (const Rule *rule = subject->rules->items; rule < subject->rules->items + subject->rules->count; rule++) {
        handled = handled && is_whole_in_units(rule->arc.from, sectors->phi) &&
                  is_whole_in_units(rule->arc.to, sectors->phi) && is_whole_in_units(rule->angle, sectors->phi);
    }
    return handled;
}

// In [0, FULL_TURN).
static int64_t units_of(double degrees) {
    return (llrint(degrees * UNITS_PER_DEGREE) % FULL_TURN + FULL_TURN) % FULL_TURN;
}

static RuleAngle angle_of(int64_t units) {
    RuleAngle angle = {.per_phi = {0, 1}};
    fraction_make(units, UNITS_PER_DEGREE, &angle.degrees);
    return angle;
}

static double start_of(const RuleSector *sector, const Symmetry *symmetry) {
    return (symmetry->reflects ? -(sector->from + sector->width) : sector->from) + symmetry->turn;
}

static void write_sector(const SectorMap *sectors, const RuleSector *sector, const Symmetry *symmetry, Rule rule,
                         Text *out) {
    const Rule *source = sector->rule;
    if (sector->width < 360 || !(sector->from_closed && sector->to_closed)) {
        int64_t from = units_of(start_of(sector, symmetry));
        rule.guard = GUARD_ARC;
        rule.arc = (RuleArc){angle_of(from), angle_of(from + llrint(sector->width * UNITS_PER_DEGREE)),
                             symmetry->reflects ? sector->to_closed : sector->from_closed,
                             symmetry->reflects ? sector->from_closed : sector->to_closed};
    }
    int64_t angle = units_of(rule_angle_value(source->angle, sectors->phi) * (symmetry->reflects ? -1 : 1));
    bool is_straight = source->scale.numerator == 0 || (source->move == MOVE_ROTATE && angle == 0);
    rule.move = is_straight ? MOVE_GO : source->move;
    rule.scale = source->scale;
    rule.angle = angle_of(angle);
    rule_write(&rule, out);
    text_add_char(out, ' ');
}

static int original_color(const Symmetry *symmetry, int color) {
    int original = 0;
    while (symmetry->colors[original] != color) {
        original++;
    }
    return original;
}

static int renamed_light(const Symmetry *symmetry, const Rule *rule, int own) {
    return light_after(rule, own) == own ? KEEP_LIGHT : symmetry->colors[rule->light];
}

// The sectors come in the order of their starts.
static void write_view(const SectorMap *sectors, const Symmetry *symmetry, int own, int other, Text *out) {
    int source = original_color(symmetry, own);
    const SectorView *view = sector_map_view(sectors, source, original_color(symmetry, other));
    const RuleSector *items = sectors->items + view->first;
    Rule rule = {sectors->colors > 1 ? own : ANY_COLOR, sectors->colors > 1 ? other : ANY_COLOR, GUARD_TOGETHER,
                 .scale = {0, 1}, .light = renamed_light(symmetry, view->together, source)};
    rule_write(&rule, out);
    text_add_char(out, ' ');
    int step = symmetry->reflects ? view->count - 1 : 1;
    int first = 0;
    for (int i = 1; i < view->count; i++) {
        int64_t lead = units_of(start_of(&items[first], symmetry)) - units_of(start_of(&items[i], symmetry));
        first = lead > 0 || (lead == 0 && items[i].width == 0) ? i : first;
    }
    rule.guard = GUARD_ANYWHERE;
    for (int i = 0; i < view->count; i++) {
        const RuleSector *sector = &items[(first + i * step) % view->count];
        rule.light = renamed_light(symmetry, sector->rule, source);
        write_sector(sectors, sector, symmetry, rule, out);
    }
}

typedef struct {
    const SectorMap *sectors;
    bool may_turn;
    Symmetry *best;
    Text *best_text;
    Text text;
} Contest;

static void try_symmetry(Contest *contest, const Symmetry *symmetry) {
    int colors = contest->sectors->colors;
    text_clear(&contest->text);
    for (int view = 0; view < colors * colors; view++) {
        write_view(contest->sectors, symmetry, view / colors, view % colors, &contest->text);
    }
    if (contest->best_text->length == 0 || strcmp(contest->text.data, contest->best_text->data) < 0) {
        *contest->best = *symmetry;
        text_clear(contest->best_text);
        text_add(contest->best_text, contest->text.data);
    }
}

// The turns worth trying bring some sector's start to 0.
static void try_turns(Contest *contest, Symmetry symmetry) {
    const SectorMap *sectors = contest->sectors;
    if (!contest->may_turn) {
        try_symmetry(contest, &symmetry);
    }
    for (const RuleSector *sector = sectors->items; contest->may_turn && sector < sectors->items + sectors->count;
         sector++) {
        if (sector->width < 360 || !sector->from_closed) {
            symmetry.turn = 0;
            symmetry.turn = -start_of(sector, &symmetry);
            try_symmetry(contest, &symmetry);
        }
    }
}

// The colours before `fixed` have their names.
static void try_names(Contest *contest, Symmetry symmetry, int fixed) {
    if (fixed == contest->sectors->colors) {
        try_turns(contest, symmetry);
        symmetry.reflects = true;
        try_turns(contest, symmetry);
    }
    for (int i = fixed; i < contest->sectors->colors; i++) {
        Symmetry swapped = symmetry;
        swapped.colors[fixed] = symmetry.colors[i];
        swapped.colors[i] = symmetry.colors[fixed];
        try_names(contest, swapped, fixed + 1);
    }
}

// Robots of opposite handedness would be turned against each other. A `head` stays put, since the model treats the
// axes as it does no other direction.
static bool may_turn(const Subject *subject) {
    const Scenario *model = subject->model;
    const SectorMap *sectors = subject->sectors;
    bool may = model->mirroring != MIRRORED_RANDOM && model->robots[0].mirrored == model->robots[1].mirrored &&
               !sectors->is_isotropic;
    for (int i = 0; i < sectors->count; i++) {
        may = may && !rule_heads(sectors->items[i].rule);
    }
    return may;
}

bool symmetry_normalize(const Subject *subject, Symmetry *symmetry, Text *text) {
    if (!is_handled(subject)) {
        return false;
    }
    int colors = subject->sectors->colors;
    Contest contest = {subject->sectors, may_turn(subject), symmetry, text, {0}};
    Symmetry identity = {0};
    for (int color = 0; color < colors; color++) {
        identity.colors[color] = color;
    }
    text_clear(text);
    try_names(&contest, identity,
              subject->model->start_lights == START_LIGHTS_GIVEN || colors > MOST_RENAMED ? colors : 0);
    text_free(&contest.text);
    return text->length < RULES_BYTES;
}

static void reflect_looks(Steps steps) {
    for (size_t i = 0; i < steps.count; i++) {
        steps.items[i].deviation = 0 - steps.items[i].deviation;
    }
}

void symmetry_undo(const Symmetry *symmetry, Schedule *schedule) {
    for (RobotSpec *robot = schedule->robots; robot < schedule->robots + COUNT_OF(schedule->robots); robot++) {
        Vec2 at = vec_rotate(robot->at, angle_signed(robot->mirrored ? symmetry->turn : -symmetry->turn));
        robot->at = (Vec2){at.x + 0.0, symmetry->reflects ? 0 - at.y : at.y + 0.0};
        robot->deviation = symmetry->reflects ? 0 - robot->deviation : robot->deviation;
        robot->light = original_color(symmetry, robot->light);
    }
    if (symmetry->reflects) {
        reflect_looks(schedule->steps);
        reflect_looks(schedule->loop);
    }
}
