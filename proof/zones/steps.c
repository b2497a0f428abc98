#include "proof/zones/steps.h"

#include "proof/zones/look.h"

typedef struct {
    System *system;
    Visitor visitor;
    Case from;
    int robot;
} Mover;

static void hand_over(const Mover *mover, Action action, int rule, const Case *to) {
    if (!shape_is_gathered(&to->shape)) {
        mover->visitor.visit(mover->visitor.context, &(Transition){action, mover->robot, rule, to});
    }
}

static void hand_over_all(const Mover *mover, Action action, const Cases *cases) {
    for (size_t i = 0; i < cases->count; i++) {
        hand_over(mover, action, NO_RULE, &cases->items[i]);
    }
}

static bool may_look(Timing timing, const Shape *shape, int robot) {
    int other = 1 - robot;
    bool is_free = timing == TIMING_ASYNC ||
                   (timing == TIMING_LC_ATOMIC ? !shape_hides_light(shape, other) : shape_is_idle(shape, other));
    return shape_is_idle(shape, robot) && (shape->may_join[robot] || (is_free && !shape->may_join[other]));
}

static bool lets_other_join(Timing timing, const Shape *after, int robot) {
    return timing == TIMING_FSYNC || (timing == TIMING_SSYNC && !shape_is_idle(after, robot)) ||
           (timing == TIMING_LC_ATOMIC && shape_hides_light(after, robot) && shape_is_idle(after, 1 - robot));
}

static void hand_over_look(const Mover *mover, int index, Case *to) {
    const Claim *claim = mover->system->claim;
    const Rule *rule = index == NO_RULE ? NULL : &claim->rules.items[index];
    Shape *shape = &to->shape;
    int own = mover->robot, other = 1 - own;
    if (rule && rule->light != KEEP_LIGHT) {
        shape->next_light[own] = (int16_t)rule->light;
    }
    if (rule && shape_has_move(shape, own)) {
        shape->rule[own] = (int16_t)(index + 1);
        shape->is_fresh[own] =
            (int16_t)(rule->move == MOVE_GO && !fraction_is(rule->scale, 1, 1) && !shape_has_move(shape, other));
        shape->is_fresh[other] = false;
    }
    shape->may_join[other] = (int16_t)(!shape->may_join[own] && lets_other_join(claim->timing, shape, own));
    shape->may_join[own] = false;
    hand_over(mover, ACTION_LOOK, index, to);
}

static void look_by_rule(const Mover *mover, int rule, Interval seen) {
    System *system = mover->system;
    Cases sightings = {0}, departures = {0};
    look_add_sightings(system, &mover->from, mover->robot, seen, &sightings);
    for (size_t i = 0; i < sightings.count; i++) {
        if (rule == NO_RULE || system->rules[rule].scale.numerator == 0) {
            cases_add(&departures, &sightings.items[i]);
        } else {
            look_add_departures(system, &sightings.items[i], mover->robot, rule, &departures);
        }
    }
    for (size_t i = 0; i < departures.count; i++) {
        hand_over_look(mover, rule, &departures.items[i]);
    }
    cases_free(&sightings);
    cases_free(&departures);
}

static void look(const Mover *mover) {
    const System *system = mover->system;
    const Cuts *sectors = &system->sectors;
    int own = mover->from.shape.light[mover->robot], other = mover->from.shape.light[1 - mover->robot];
    if (mover->from.shape.side[GAP] == SIDE_ZERO) {
        Case to = mover->from;
        hand_over_look(mover, system_rule(system, own, other, ON_ONE_POINT), &to);
        return;
    }
    for (int first = 0, end = 1; end < sectors->count; first = end++) {
        int rule = system_rule(system, own, other, first);
        while (end + 1 < sectors->count && system_rule(system, own, other, end) == rule) {
            end++;
        }
        look_by_rule(mover, rule, between_cuts(sectors->items[first], sectors->items[end]));
    }
}

static void assign(Case *one, int vector, int source) {
    zone_assign(&one->zone, vector, source);
    one->shape.side[vector] = one->shape.side[source];
}

static void drop_move(Case *one, int robot) {
    assign(one, MOVE_0 + robot, GAP);
    one->shape.side[MOVE_0 + robot] = SIDE_ZERO;
    one->shape.rule[robot] = 0;
    assign(one, AFTER_0 + robot, GAP);
    assign(one, AFTER_BOTH, AFTER_1 - robot);
}

static void note_zeros(const Shape *shape, bool *zero) {
    for (int vector = 0; vector < VECTOR_COUNT; vector++) {
        zero[vector] = shape->side[vector] == SIDE_ZERO;
    }
}

// Part of the move goes into the gap and into the other robot's AFTER, and the rest of it still ends where it did.
static void go_part_way(const Mover *mover, bool gap_is_zero, bool after_is_zero) {
    System *system = mover->system;
    Sample *sample = &system->sample;
    int move = MOVE_0 + mover->robot, other_after = AFTER_1 - mover->robot;
    bool zero[DIRECTION_COUNT];
    note_zeros(&mover->from.shape, zero);
    zero[EARLIER_GAP] = zero[GAP];
    zero[SCRATCH] = zero[other_after];
    zero[GAP] = gap_is_zero;
    zero[other_after] = after_is_zero;
    Cases cases = {0};
    cases_add(&cases, &mover->from);
    zone_assign(&cases.items[0].zone, SCRATCH, other_after);
    if (!gap_is_zero) {
        cases_forget(&cases, sample, GAP);
    }
    cases_forget(&cases, sample, other_after);
    cases_keep_sum(&cases, sample, zero, GAP, EARLIER_GAP, move);
    cases_keep_sum(&cases, sample, zero, AFTER_0 + mover->robot, GAP, move);
    cases_keep_sum(&cases, sample, zero, other_after, GAP, MOVE_1 - mover->robot);
    cases_keep_sum(&cases, sample, zero, other_after, SCRATCH, move);
    cases_keep_sum(&cases, sample, zero, AFTER_BOTH, other_after, move);
    cases_keep_sum(&cases, sample, zero, AFTER_BOTH, AFTER_0 + mover->robot, MOVE_1 - mover->robot);
    cases_sort(&cases, sample, zero, system->cells, system->axes);
    if (timing_is_asynchronous(system->claim->timing)) {
        hand_over_all(mover, ACTION_ADVANCE, &cases);
    }
    for (size_t i = 0; !system->claim->rigid && i < cases.count; i++) {
        drop_move(&cases.items[i], mover->robot);
        hand_over(mover, ACTION_CUT, NO_RULE, &cases.items[i]);
    }
    cases_free(&cases);
}

static void arrive(const Mover *mover) {
    Sample *sample = &mover->system->sample;
    int own = mover->robot, other = 1 - own;
    bool zero[DIRECTION_COUNT];
    note_zeros(&mover->from.shape, zero);
    Cases cases = {0};
    cases_add(&cases, &mover->from);
    // These held all along, but one zone cannot express them.
    cases_keep_sum(&cases, sample, zero, AFTER_BOTH, AFTER_0 + own, MOVE_0 + other);
    cases_keep_sum(&cases, sample, zero, AFTER_BOTH, AFTER_0 + other, MOVE_0 + own);
    for (size_t i = 0; i < cases.count; i++) {
        Case *to = &cases.items[i];
        if (to->shape.side[AFTER_0 + own] == SIDE_ZERO) {
            to->shape.side[GAP] = SIDE_ZERO;
        } else {
            assign(to, GAP, AFTER_0 + own);
        }
        assign(to, AFTER_0 + other, AFTER_BOTH);
        drop_move(to, own);
        note_zeros(&to->shape, zero);
    }
    cases_sort(&cases, sample, zero, mover->system->cells, mover->system->axes);
    hand_over_all(mover, ACTION_ARRIVE, &cases);
    cases_free(&cases);
}

static void act(Mover mover) {
    Timing timing = mover.system->claim->timing;
    Shape *shape = &mover.from.shape;
    if (timing == TIMING_FSYNC && (shape->may_join[0] || shape->may_join[1])) {
        return;
    }
    shape->may_join[0] = shape->may_join[1] = false;
    if (shape_hides_light(shape, mover.robot)) {
        shape->light[mover.robot] = shape->next_light[mover.robot];
        hand_over(&mover, ACTION_SHOW, NO_RULE, &mover.from);
    } else if (shape_has_move(shape, mover.robot) &&
               !(timing == TIMING_LC_ATOMIC && shape_hides_light(shape, 1 - mover.robot))) {
        shape->is_fresh[0] = shape->is_fresh[1] = false;
        arrive(&mover);
        for (int zeros = 0; zeros < 4; zeros++) {
            go_part_way(&mover, zeros & 1, zeros & 2);
        }
    }
}

void visit_steps(System *system, const Shape *shape, const Zone *zone, Visitor visitor) {
    Mover mover = {system, visitor, {*zone, *shape, {0}}, 0};
    zone_assign(&mover.from.zone, EARLIER_GAP, GAP);
    zone_assign(&mover.from.zone, SCRATCH, GAP);
    for (; mover.robot < 2; mover.robot++) {
        if (may_look(system->claim->timing, shape, mover.robot)) {
            look(&mover);
        }
        act(mover);
    }
}

static bool may_start_as(const Claim *claim, const Shape *shape) {
    return claim_may_start_with(claim, shape->light[0], shape->light[1]) &&
           claim->hands[0] != (shape->mirrored[0] ? HAND_RIGHT : HAND_LEFT) &&
           claim->hands[1] != (shape->mirrored[1] ? HAND_RIGHT : HAND_LEFT);
}

void visit_starts(System *system, Visitor visitor) {
    static const bool zero[DIRECTION_COUNT] = {[MOVE_0] = true, [MOVE_1] = true};
    Sample *sample = &system->sample;
    Mover mover = {.system = system, .visitor = visitor};
    Cases cases = {0};
    zone_init(&mover.from.zone);
    cases_add(&cases, &mover.from);
    cases_forget(&cases, sample, AXIS_0);
    Angle twice = angle_sum(system->deviation, system->deviation);
    zone_place(&cases.items[0].zone, AXIS_1, AXIS_0,
               interval_shifted(closed_interval(angle_negated(twice), twice), whole_degrees(sample, 180)));
    cases_sort(&cases, sample, zero, system->cells, system->axes);
    int colors = system->claim->colors;
    for (int choice = 0; choice < 4 * colors * colors; choice++) {
        for (size_t i = 0; i < cases.count; i++) {
            Shape *shape = &cases.items[i].shape;
            for (int robot = 0; robot < 2; robot++) {
                shape->mirrored[robot] = (int16_t)(choice >> robot & 1);
                shape->light[robot] = (int16_t)(robot ? choice / 4 % colors : choice / 4 / colors);
                shape->next_light[robot] = shape->light[robot];
            }
            if (may_start_as(system->claim, shape)) {
                hand_over(&mover, ACTION_START, NO_RULE, &cases.items[i]);
            }
        }
    }
    cases_free(&cases);
}

bool zone_of_shape(System *system, const Shape *shape, Zone *zone) {
    Sample *sample = &system->sample;
    zone_init(zone);
    for (int vector = MOVE_0; vector < VECTOR_COUNT; vector++) {
        zone_place(zone, vector, GAP, side_interval(sample, shape->side[vector]));
    }
    for (int axis = 0; axis < system->axes; axis++) {
        zone_place(zone, AXIS_0 + axis, GAP, closed_interval(whole_degrees(sample, -360), whole_degrees(sample, 0)));
        if (!zone_confine(zone, sample, GAP, AXIS_0 + axis, cell_interval(&system->cells[axis], shape->cell[axis]))) {
            return false;
        }
    }
    return system->axes == 1 || zone_confine(zone, sample, AXIS_0, AXIS_1, twist_interval(sample, shape->twist));
}
