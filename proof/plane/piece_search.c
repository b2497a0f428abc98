#include "proof/plane/piece_search.h"

#include "base/memory.h"
#include "proof/plane/explanation.h"
#include "proof/zones/evidence.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool divide_unit(Fraction part, int64_t *unit) {
    Fraction rest;
    return fraction_make(*unit, part.denominator, &rest) && !__builtin_mul_overflow(*unit, rest.denominator, unit);
}

// Twice the least common denominator of the rules' angles, or 0.
static int64_t find_unit(const Claim *claim) {
    int64_t unit = 1;
    for (int i = 0; i < 3 * claim->rules.count; i++) {
        const Rule *rule = &claim->rules.items[i / 3];
        RuleAngle angle = i % 3 == 0 ? rule->arc.from : i % 3 == 1 ? rule->arc.to : rule->angle;
        bool is_used = i % 3 == 2 ? rule->move != MOVE_GO : rule->guard == GUARD_ARC;
        if (is_used && !(claim_angle(claim, angle, &angle) && divide_unit(angle.degrees, &unit) &&
                         divide_unit(angle.per_phi, &unit))) {
            return 0;
        }
    }
    return unit < INT64_MAX / 2 ? 2 * unit : 0;
}

// Where the answers that a robot may give change: a sector can be seen from as far outside as a compass deviates.
static void cut_at_sector_end(System *system, int robot, Bound end) {
    Sample *sample = &system->sample;
    if (system->axes == 2) {
        cuts_add(&system->cells[robot], sample, end);
    } else if (system->claim->compass != COMPASS_NONE) {
        end = bound_shifted(end, whole_degrees(sample, robot ? 180 : 0));
        cuts_add(&system->cells[0], sample, bound_shifted(end, system->deviation));
        cuts_add(&system->cells[0], sample, bound_shifted(end, angle_negated(system->deviation)));
    }
}

static bool answer_changes_at(const System *system, int cut) {
    int colors = system->claim->colors, before = cut > 0 ? cut - 1 : system->sectors.count - 2;
    for (int pair = 0; pair < colors * colors; pair++) {
        if (system_rule(system, pair / colors, pair % colors, before) !=
            system_rule(system, pair / colors, pair % colors, cut)) {
            return true;
        }
    }
    return false;
}

static void choose_cells(System *system) {
    for (int i = 0; i + 1 < system->sectors.count; i++) {
        for (int robot = 0; robot < 2 && answer_changes_at(system, i); robot++) {
            if (system->claim->hands[robot] != HAND_LEFT) {
                cut_at_sector_end(system, robot, system->sectors.items[i]);
            }
            if (system->claim->hands[robot] != HAND_RIGHT) {
                cut_at_sector_end(system, robot, bound_opposite(system->sectors.items[i]));
            }
        }
    }
    for (int axis = 0; axis < system->axes; axis++) {
        // So that robots that pass each other always change cells.
        cuts_add(&system->cells[axis], &system->sample, less_than(whole_degrees(&system->sample, 180)));
        cuts_complete(&system->cells[axis], &system->sample);
    }
}

static void take_regions(Piece *piece, const Exploration *exploration, const Ranking *ranking) {
    piece->margin = ranking->margin;
    piece->region_count = (size_t)exploration->count;
    piece->regions = allocate(piece->region_count + 1, sizeof(Region));
    for (int i = 0; i < exploration->count; i++) {
        place_to_region(&piece->system, exploration->places[i], &piece->regions[i]);
        piece->regions[i].rank = ranking->ranks[i];
    }
    piece_sort(piece);
}

static ProofStatus rank(Piece *piece, const Exploration *exploration, Text *why_not) {
    Ranking ranking;
    ranking_find(&ranking, exploration);
    if (ranking.stuck >= 0) {
        explain_stuck(exploration, &ranking, why_not);
    } else if (exploration->due_count == 0) {
        take_regions(piece, exploration, &ranking);
    }
    free(ranking.ranks);
    return ranking.stuck < 0 ? PROOF_HOLDS : PROOF_FAILS;
}

// More steps never make ranks easier to find, so it ranks along the way, and most wrong rules fail early.
static ProofStatus explore_and_rank(Piece *piece, Progress progress, Text *why_not) {
    Exploration exploration;
    exploration_begin(&exploration, &piece->system);
    ProofStatus status = PROOF_HOLDS;
    while (status == PROOF_HOLDS && !piece->regions) {
        status = exploration_go_on(&exploration, 16 + exploration.count / 4, progress);
        if (status == PROOF_FAILS) {
            text_printf(why_not, "The invariant does not settle within %d zones and %d steps.\n", MOST_PLACES,
                        MOST_ARROWS);
        }
        status = status == PROOF_HOLDS ? rank(piece, &exploration, why_not) : status;
    }
    exploration_free(&exploration);
    return status;
}

ProofStatus piece_find(const Claim *claim, Fraction phi, Progress progress, Piece *piece, Text *why_not) {
    *piece = (Piece){0};
    System *system = &piece->system;
    if (!system_init(system, claim, phi, find_unit(claim))) {
        text_add(why_not, "Phi and the rules' angles have too many digits for exact arithmetic in 64 bits.\n");
        return PROOF_FAILS;
    }
    choose_cells(system);
    if (!cells_are_few(system)) {
        text_add(why_not, "The rules' arcs cut the circle in too many places.\n");
        return PROOF_FAILS;
    }
    Sample untouched = system->sample;
    ProofStatus status = explore_and_rank(piece, progress, why_not);
    system->sample = untouched; // what the search relied on does not matter
    return status;
}

static void write_bound(const Sample *sample, Bound bound, Text *out) {
    text_add(out, bound_is_closed(bound) ? "<=" : "<");
    rule_angle_write(sample_written_angle(sample, bound_end(bound)), out);
}

static void write_shape(const Shape *shape, Text *out) {
    text_add(out, "\"sides\":\"");
    for (int vector = 0; vector < VECTOR_COUNT; vector++) {
        text_add_char(out, SIDE_LETTERS[shape->side[vector]]);
    }
    text_add(out, "\"");
    if (shape->twist) {
        text_printf(out, ",\"twist\":%d", shape->twist);
    }
    for (const ShapePair *pair = SHAPE_PAIRS; pair < SHAPE_PAIRS + COUNT_OF(SHAPE_PAIRS); pair++) {
        int16_t values[2];
        memcpy(values, (const char *)shape + pair->offset, sizeof values);
        if (values[0] || values[1]) {
            text_printf(out, ",\"%s\":[%d,%d]", pair->name, values[0], values[1]);
        }
    }
}

static void write_region(const Sample *sample, const Region *region, Text *out) {
    text_add(out, "{");
    write_shape(&region->shape, out);
    text_add(out, ",\"zone\":[");
    for (int i = 0; i < region->constraint_count; i++) {
        const Constraint *one = &region->constraints[i];
        text_printf(out, "%s\"%s-%s", i ? "," : "", DIRECTION_NAMES[one->a], DIRECTION_NAMES[one->b]);
        write_bound(sample, one->bound, out);
        text_add(out, "\"");
    }
    const Rank *rank = &region->rank;
    text_printf(out, "],\"group\":%d,\"sense\":\"%s\",\"level\":%d,\"starved\":%d}", rank->group,
                SENSE_NAMES[rank->sense], rank->level, rank->starved);
}

static void write_cuts(const Sample *sample, const Cuts *cuts, Text *out) {
    text_add(out, "[");
    for (int i = 1; i + 1 < cuts->count; i++) {
        text_add(out, i > 1 ? ",\"" : "\"");
        write_bound(sample, cuts->items[i], out);
        text_add(out, "\"");
    }
    text_add(out, "]");
}

void piece_write(const Piece *piece, Text *out) {
    const Sample *sample = &piece->system.sample;
    text_add(out, "{\"phi\":\"");
    span_write(piece->span, out);
    text_add(out, "\",\"sample\":\"");
    fraction_write(sample->phi, out);
    text_printf(out, "\",\"unit\":%" PRId64 ",\"margin\":\"", sample->unit);
    rule_angle_write(sample_written_angle(sample, piece->margin), out);
    text_add(out, "\",\n\"cuts\":[");
    for (int axis = 0; axis < piece->system.axes; axis++) {
        text_add(out, axis ? "," : "");
        write_cuts(sample, &piece->system.cells[axis], out);
    }
    text_add(out, "],\n\"regions\":[");
    for (size_t i = 0; i < piece->region_count; i++) {
        text_add(out, i ? ",\n" : "\n");
        write_region(sample, &piece->regions[i], out);
    }
    text_add(out, "]}");
}
