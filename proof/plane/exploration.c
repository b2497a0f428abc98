#include "proof/plane/exploration.h"

#include "base/growth.h"
#include "proof/zones/steps.h"

#include <stdlib.h>
#include <string.h>

enum { TABLE_SIZE = 1 << 17, HASTY_AFTER = 300, MOST_PASSES = 600 };
enum { PATIENCE = 6 }; // the passes in which a bound may rise before it is taken to creep
enum { LANDMARK_PLACES = 4000 };

static int *slot_for(const Exploration *exploration, const Shape *shape) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < sizeof *shape; i++) {
        hash = (hash ^ ((const unsigned char *)shape)[i]) * 16777619U;
    }
    for (hash ^= hash >> 15;; hash++) {
        int *slot = &exploration->table[hash % TABLE_SIZE];
        if (!*slot || memcmp(&exploration->places[*slot - 1]->shape, shape, sizeof *shape) == 0) {
            return slot;
        }
    }
}

static void grow(Exploration *exploration, Place *place, const Zone *zone) {
    for (int a = 0; a < STATE_DIRECTIONS; a++) {
        for (int b = 0; b < STATE_DIRECTIONS; b++) {
            if (zone->bounds[a][b].code > place->zone.bounds[a][b].code) {
                place->zone.bounds[a][b] = zone->bounds[a][b];
                exploration->due_count += !place->is_due;
                place->has_risen[a][b] = place->is_due = true;
                exploration->overflowed |= !sample_allows_slope(&exploration->system->sample, zone->bounds[a][b].slope);
            }
        }
    }
}

static void collect_landmarks(Exploration *exploration) {
    Sample *sample = &exploration->system->sample;
    Cuts *landmarks = &exploration->landmarks;
    for (int i = 0; i < exploration->count && i < LANDMARK_PLACES; i++) {
        for (int pair = 0; pair < STATE_DIRECTIONS * STATE_DIRECTIONS; pair++) {
            Bound bound = exploration->places[i]->zone.bounds[pair / STATE_DIRECTIONS][pair % STATE_DIRECTIONS];
            cuts_add(landmarks, sample, bound);
            cuts_add(landmarks, sample, bound_shifted(bound, whole_degrees(sample, 180)));
        }
    }
    cuts_complete(landmarks, sample);
}

// The first landmark that is not below the bound. Late passes use only half turns, so that the exploration ends.
static Bound next_landmark(Exploration *exploration, Bound bound) {
    const Sample *sample = &exploration->system->sample;
    Angle turns = turns_to_first_circle(sample, bound);
    Bound within = bound_shifted(bound, turns), half = at_most(whole_degrees(sample, 180));
    if (exploration->passes > HASTY_AFTER) {
        return bound_shifted(within.code <= half.code ? half : at_most(whole_degrees(sample, 360)),
                             angle_negated(turns));
    }
    if (!exploration->landmarks.items) {
        collect_landmarks(exploration);
    }
    const Bound *landmark = exploration->landmarks.items;
    while (landmark->code < within.code) {
        landmark++;
    }
    return bound_shifted(*landmark, angle_negated(turns));
}

// Short moves make bounds creep. Such a bound most likely ends at a value that some zone has already.
static void hasten(Exploration *exploration, Place *place) {
    for (int a = 0; a < STATE_DIRECTIONS; a++) {
        for (int b = 0; b < STATE_DIRECTIONS; b++) {
            if (place->has_risen[a][b] && ++place->rises[a][b] == PATIENCE) {
                place->rises[a][b] = PATIENCE / 2;
                place->zone.bounds[a][b] = next_landmark(exploration, place->zone.bounds[a][b]);
                place->is_loose = true;
            }
            place->has_risen[a][b] = false;
        }
    }
}

static void tighten(System *system, const Place *place, Zone *zone) {
    if (!place->is_loose) {
        *zone = place->zone;
        return;
    }
    zone_of_shape(system, &place->shape, zone);
    for (int a = 0; a < STATE_DIRECTIONS; a++) {
        for (int b = 0; b < STATE_DIRECTIONS; b++) {
            zone_bound(zone, &system->sample, a, b, place->zone.bounds[a][b]);
        }
    }
}

static int reach(Exploration *exploration, const Case *to) {
    int *slot = slot_for(exploration, &to->shape);
    if (*slot) {
        grow(exploration, exploration->places[*slot - 1], &to->zone);
        return *slot - 1;
    }
    Place *place = allocate(1, sizeof(Place));
    *place = (Place){.shape = to->shape, .zone = to->zone, .is_due = true};
    exploration->places = make_room(exploration->places, (size_t)exploration->count, sizeof(Place *));
    exploration->places[exploration->count] = place;
    *slot = ++exploration->count;
    exploration->due_count++;
    exploration->overflowed |= exploration->count >= MOST_PLACES;
    return *slot - 1;
}

Angle lesser_margin(Angle a, Angle b) {
    return a.ticks > 0 && (b.ticks <= 0 || a.ticks < b.ticks) ? a : b;
}

// How far a move by head stays from running away along the line and, if frames turn, from running at the other.
static Angle margin_of(const System *system, const Transition *transition) {
    const Case *to = transition->to;
    int move = MOVE_0 + transition->robot, side = to->shape.side[move];
    if (transition->action != ACTION_LOOK || (side != SIDE_LEFT && side != SIDE_RIGHT) ||
        system->claim->rules.items[transition->rule].move != MOVE_HEAD) {
        return (Angle){0};
    }
    int outer = side == SIDE_LEFT ? move : GAP, inner = side == SIDE_LEFT ? GAP : move;
    Angle from_away = angle_negated(bound_end(to->zone.bounds[inner][outer]));
    Angle from_other =
        angle_sum(whole_degrees(&system->sample, 180), angle_negated(bound_end(to->zone.bounds[outer][inner])));
    return system->frames_are_kept ? from_away : lesser_margin(from_away, from_other);
}

static void note_transition(void *context, const Transition *transition) {
    Exploration *exploration = context;
    if (exploration->overflowed) {
        return;
    }
    Arrow arrow = {reach(exploration, transition->to), transition->action, transition->robot, transition->rule,
                   .margin = margin_of(exploration->system, transition)};
    if (transition->action == ACTION_START) {
        return;
    }
    for (int sense = 0; sense < SENSE_COUNT; sense++) {
        arrow.effects[sense] = sense_effect(exploration->system, (Sense)sense, (Angle){1, 0}, transition);
    }
    Place *from = exploration->places[exploration->current];
    from->arrows = make_room(from->arrows, (size_t)from->arrow_count, sizeof(Arrow));
    from->arrows[from->arrow_count++] = arrow;
    exploration->overflowed |= ++exploration->arrow_count >= MOST_ARROWS;
}

void exploration_begin(Exploration *exploration, System *system) {
    *exploration = (Exploration){.system = system, .table = allocate(TABLE_SIZE, sizeof(int))};
    visit_starts(system, (Visitor){note_transition, exploration});
}

static void take_steps(Exploration *exploration, Place *place) {
    exploration->due_count--;
    place->is_due = false;
    exploration->arrow_count -= place->arrow_count;
    place->arrow_count = 0;
    hasten(exploration, place);
    Zone zone;
    tighten(exploration->system, place, &zone);
    visit_steps(exploration->system, &place->shape, &zone, (Visitor){note_transition, exploration});
}

ProofStatus exploration_go_on(Exploration *exploration, int most_places, Progress progress) {
    while (exploration->due_count > 0 && most_places > 0 && !exploration->overflowed) {
        // The work shrinks from pass to pass, but the number of passes is not known.
        double left = ldexp(1 - 0.5 * exploration->current / exploration->count, -exploration->passes);
        if (!progress_report(progress, 1 - left)) {
            return PROOF_HALTED;
        }
        if (exploration->places[exploration->current]->is_due) {
            take_steps(exploration, exploration->places[exploration->current]);
            most_places--;
        }
        if (++exploration->current == exploration->count) {
            exploration->current = 0;
            exploration->overflowed |= ++exploration->passes == MOST_PASSES;
        }
    }
    return exploration->overflowed ? PROOF_FAILS : PROOF_HOLDS;
}

void exploration_free(Exploration *exploration) {
    for (int i = 0; i < exploration->count; i++) {
        free(exploration->places[i]->arrows);
        free(exploration->places[i]);
    }
    free(exploration->places);
    free(exploration->table);
    free(exploration->landmarks.items);
    *exploration = (Exploration){0};
}

static bool are_tied(const Zone *zone, int a, int b) {
    return bound_sum(zone->bounds[a][b], zone->bounds[b][a]).code == 1;
}

static bool follows_through_third(const Zone *zone, int a, int b) {
    for (int third = 0; third < STATE_DIRECTIONS; third++) {
        if (!are_tied(zone, a, third) && !are_tied(zone, b, third) &&
            bound_sum(zone->bounds[a][third], zone->bounds[third][b]).code <= zone->bounds[a][b].code) {
            return true;
        }
    }
    return false;
}

// Ties come first and bounds that follow from two others last, so that most bounds are implied when their turn comes.
void place_to_region(System *system, const Place *place, Region *region) {
    Zone tight, known;
    const Zone *zone = &tight;
    tighten(system, place, &tight);
    zone_of_shape(system, &place->shape, &known);
    *region = (Region){.shape = place->shape};
    for (int round = 0; round < 3; round++) {
        for (int pair = 0; pair < STATE_DIRECTIONS * STATE_DIRECTIONS; pair++) {
            int a = pair / STATE_DIRECTIONS, b = pair % STATE_DIRECTIONS;
            if (zone->bounds[a][b].code < known.bounds[a][b].code &&
                (round == 2 || (round == 1 ? !follows_through_third(zone, a, b) : are_tied(zone, a, b)))) {
                region_add_constraint(region, (Constraint){a, b, zone->bounds[a][b]});
                zone_bound(&known, &system->sample, a, b, zone->bounds[a][b]);
            }
        }
    }
}
