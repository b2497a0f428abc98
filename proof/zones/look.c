#include "proof/zones/look.h"

void look_add_sightings(System *system, const Case *from, int robot, Interval seen, Cases *sightings) {
    Sample *sample = &system->sample;
    Case one = *from;
    if (system->axes == 2) {
        zone_assign(&one.zone, SCRATCH, AXIS_0 + robot);
    } else {
        Interval deviations = closed_interval(angle_negated(system->deviation), system->deviation);
        zone_place(&one.zone, SCRATCH, AXIS_0, interval_shifted(deviations, whole_degrees(sample, robot ? 180 : 0)));
    }
    bool mirrored = from->shape.mirrored[robot];
    cases_add_where(sightings, sample, &one, mirrored ? SCRATCH : GAP, mirrored ? GAP : SCRATCH, seen);
}

typedef struct {
    System *system;
    int robot, rule;
    Angle offset; // of its MOVE, from the gap or its axis; from -180 to 180
    int length;   // the sign of the move's length less the gap's
    bool zero[DIRECTION_COUNT];
} Departure;

// Half the angle between the gap and a move that is fixed to it.
static Angle half_offset(Sample *sample, Angle offset) {
    Angle size = offset.ticks < 0 ? angle_negated(offset) : offset;
    surely_negative(sample, less_than(angle_negated(size)));
    surely_within(sample, at_most(size), at_most(whole_degrees(sample, 180)));
    return (Angle){size.ticks / 2, size.slope / 2};
}

// The sum of two vectors is no farther from the longer one than their bisector is.
static void keep_near_longer(const Departure *departure, Cases *cases) {
    Sample *sample = &departure->system->sample;
    Interval near = open_interval(whole_degrees(sample, -90), whole_degrees(sample, 90));
    if (departure->system->claim->rules.items[departure->rule].move != MOVE_HEAD) {
        Angle half = half_offset(sample, departure->offset);
        near = closed_interval(angle_negated(half), half);
    }
    if (departure->length <= 0) {
        cases_keep_where(cases, sample, AFTER_0 + departure->robot, GAP, near);
    }
    if (departure->length >= 0) {
        cases_keep_where(cases, sample, AFTER_0 + departure->robot, MOVE_0 + departure->robot, near);
    }
}

// Where go(j) and go(k) start from one gap, the two leave 1 - j - k of it. Gives SIDE_COUNT where that is not known.
static int side_after_both(const Departure *departure, const Shape *shape) {
    const Rule *rules = departure->system->claim->rules.items;
    int other_rule = shape->rule[1 - departure->robot] - 1;
    if (other_rule == NO_RULE || !shape->is_fresh[1 - departure->robot] || rules[departure->rule].move != MOVE_GO) {
        return SIDE_COUNT;
    }
    Fraction j = rules[other_rule].scale, k = rules[departure->rule].scale;
    int rest = fractions_order((Fraction){j.denominator - j.numerator, j.denominator}, k);
    return rest > 0 ? SIDE_AHEAD : rest < 0 ? SIDE_BEHIND : SIDE_ZERO;
}

static void add_with_both(Departure *departure, const Case *one, bool meets, Cases *departures) {
    System *system = departure->system;
    int own = departure->robot, other = 1 - own;
    int known = side_after_both(departure, &one->shape);
    if (known != SIDE_COUNT && meets != (known == SIDE_ZERO)) {
        return;
    }
    Cases cases = {0};
    cases_add(&cases, one);
    cases_forget(&cases, &system->sample, AFTER_BOTH);
    departure->zero[AFTER_BOTH] = meets;
    if (known != SIDE_COUNT) {
        cases_keep_where(&cases, &system->sample, AFTER_BOTH, GAP, side_interval(&system->sample, known));
    }
    cases_keep_sum(&cases, &system->sample, departure->zero, AFTER_BOTH, AFTER_0 + own, MOVE_0 + other);
    cases_keep_sum(&cases, &system->sample, departure->zero, AFTER_BOTH, AFTER_0 + other, MOVE_0 + own);
    cases_sort(&cases, &system->sample, departure->zero, system->cells, system->axes);
    for (size_t i = 0; i < cases.count; i++) {
        cases_add(departures, &cases.items[i]);
    }
    cases_free(&cases);
}

static void add_all_with_both(Departure *departure, Cases *cases, Cases *departures) {
    for (size_t i = 0; i < cases->count; i++) {
        add_with_both(departure, &cases->items[i], false, departures);
        add_with_both(departure, &cases->items[i], true, departures);
    }
    cases_free(cases);
}

static void add_straight_at_other(Departure *departure, const Case *one, Cases *departures) {
    Sample *sample = &departure->system->sample;
    int after = AFTER_0 + departure->robot;
    Cases cases = {0};
    cases_add_where(&cases, sample, one, MOVE_0 + departure->robot, GAP, side_interval(sample, SIDE_BEHIND));
    for (size_t i = 0; i < cases.count; i++) {
        zone_assign(&cases.items[i].zone, after, departure->length > 0 ? MOVE_0 + departure->robot : GAP);
    }
    departure->zero[after] = departure->length == 0;
    add_all_with_both(departure, &cases, departures);
}

static void add_past_other(Departure *departure, const Case *one, Cases *departures) {
    Sample *sample = &departure->system->sample;
    int move = MOVE_0 + departure->robot, after = AFTER_0 + departure->robot;
    Cases cases = {0};
    cases_add_where(&cases, sample, one, move, GAP,
                    open_interval(whole_degrees(sample, -180), whole_degrees(sample, 180)));
    cases_forget(&cases, sample, after);
    departure->zero[after] = false;
    cases_keep_sum(&cases, sample, departure->zero, after, GAP, move);
    keep_near_longer(departure, &cases);
    add_all_with_both(departure, &cases, departures);
}

// A robot that heads for the other takes from the gap, so its MOVE is half a turn from its heading.
void look_add_departures(System *system, const Case *sighting, int robot, int rule, Cases *departures) {
    const ExactRule *exact = &system->rules[rule];
    Departure departure = {system, robot, rule, .length = fractions_order(exact->scale, (Fraction){1, 1})};
    Angle heading = sighting->shape.mirrored[robot] ? angle_negated(exact->heading) : exact->heading;
    heading = angle_sum(heading, turns_to_first_circle(&system->sample, less_than(heading)));
    departure.offset = angle_sum(heading, whole_degrees(&system->sample, -180));
    for (int vector = 0; vector < VECTOR_COUNT; vector++) {
        departure.zero[vector] = vector != MOVE_0 + robot && sighting->shape.side[vector] == SIDE_ZERO;
    }
    Case one = *sighting;
    zone_place(&one.zone, MOVE_0 + robot, system->claim->rules.items[rule].move == MOVE_HEAD ? SCRATCH : GAP,
               closed_interval(departure.offset, departure.offset));
    add_straight_at_other(&departure, &one, departures);
    add_past_other(&departure, &one, departures);
}
