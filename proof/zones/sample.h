// Exact angles that are linear in phi. They are computed at one value of phi, the sample. Each comparison that a proof
// relies on narrows the span of phi in which it comes out the same, so one pass at the sample checks that whole span.
#ifndef ASKEW_ZONES_SAMPLE_H
#define ASKEW_ZONES_SAMPLE_H

#include "proto/rules.h"

// How far phi may move from the sample in one direction: distance / (slope * the sample's denominator).
typedef struct {
    int64_t distance, slope; // a slope of 0 sets no limit
    bool included;
} Leeway;

// Every angle is (a + b * phi) / unit, with whole a and b.
typedef struct {
    Fraction phi;
    int64_t unit;
    int64_t degree; // in ticks: unit times phi's denominator
    Leeway below, above;
} Sample;

typedef struct {
    int64_t ticks; // at the sample
    int64_t slope; // b
} Angle;

// An upper bound, such as "< 90" or "<= 90 - phi". A smaller code is a tighter bound.
typedef struct {
    int64_t code; // twice the ticks, and 1 more if the end is included
    int64_t slope;
} Bound;

// x lies within `upper`, and -x within `lower`.
typedef struct {
    Bound lower, upper;
} Interval;

// The values of phi from one fraction to another.
typedef struct {
    Fraction from, to;
    bool has_from, has_to;
} PhiSpan;

// The first fraction in the continued fraction of a double from 0 to 180 that rounds to it.
bool exact_phi(double value, Fraction *phi);
// The sign of a - b.
int fractions_order(Fraction a, Fraction b);

// These fail where 64 bits would not do, and for an angle that is no multiple of the unit.
bool sample_init(Sample *sample, Fraction phi, int64_t unit);
bool sample_angle(const Sample *sample, RuleAngle written, Angle *angle);
bool sample_allows_slope(const Sample *sample, int64_t slope);

RuleAngle sample_written_angle(const Sample *sample, Angle angle);

// For a bound that is negative at the sample.
void sample_keep_negative(Sample *sample, Bound bound);
// Whether everything that was relied on holds throughout the span.
bool sample_holds_for(const Sample *sample, PhiSpan span);

static inline Angle whole_degrees(const Sample *sample, int64_t count) {
    return (Angle){count * sample->degree, 0};
}

static inline Angle angle_sum(Angle a, Angle b) {
    return (Angle){a.ticks + b.ticks, a.slope + b.slope};
}

static inline Angle angle_negated(Angle angle) {
    return (Angle){-angle.ticks, -angle.slope};
}

static inline Bound less_than(Angle angle) {
    return (Bound){2 * angle.ticks, angle.slope};
}

static inline Bound at_most(Angle angle) {
    return (Bound){2 * angle.ticks + 1, angle.slope};
}

static inline bool bound_is_closed(Bound bound) {
    return bound.code & 1;
}

static inline Angle bound_end(Bound bound) {
    return (Angle){(bound.code - (bound.code & 1)) / 2, bound.slope};
}

static inline Bound bound_sum(Bound a, Bound b) {
    return (Bound){a.code + b.code - ((a.code | b.code) & 1), a.slope + b.slope};
}

static inline Bound bound_shifted(Bound bound, Angle by) {
    return bound_sum(bound, at_most(by));
}

// What holds of -x where x is beyond the bound.
static inline Bound bound_opposite(Bound bound) {
    return (Bound){1 - bound.code, -bound.slope};
}

// Whether the bound excludes 0. A yes may be relied on, and a no may not: it speaks only of the sample.
static inline bool surely_negative(Sample *sample, Bound bound) {
    if (bound.code <= 0 && bound.slope != 0) {
        sample_keep_negative(sample, bound);
    }
    return bound.code <= 0;
}

static inline bool surely_within(Sample *sample, Bound inner, Bound outer) {
    return surely_negative(sample, bound_sum(inner, bound_opposite(outer)));
}

static inline Interval closed_interval(Angle from, Angle to) {
    return (Interval){at_most(angle_negated(from)), at_most(to)};
}

static inline Interval open_interval(Angle from, Angle to) {
    return (Interval){less_than(angle_negated(from)), less_than(to)};
}

// What is beyond one cut and within the next.
static inline Interval between_cuts(Bound first, Bound second) {
    return (Interval){bound_opposite(first), second};
}

static inline Interval interval_shifted(Interval interval, Angle by) {
    return (Interval){bound_shifted(interval.lower, angle_negated(by)), bound_shifted(interval.upper, by)};
}

// The multiple of 360° that brings the bound between "< 0" and "< 360".
Angle turns_to_first_circle(const Sample *sample, Bound bound);

#endif
