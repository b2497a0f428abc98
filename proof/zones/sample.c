#include "proof/zones/sample.h"

__extension__ typedef __int128 Product;

// With these limits a sum of a few codes, or of many slopes, fits in 64 bits.
#define MOST_TICKS_IN_DEGREE (1LL << 43)
#define LARGEST_UNIT (1LL << 36)
enum { LARGEST_ANGLE = 1 << 15, STEEPEST_SLOPE = 1 << 10 };

bool exact_phi(double value, Fraction *phi) {
    double dividend = value, divisor = 1;
    Vec2 last = {1, 0}, before = {0, 1}; // numerator and denominator
    while (divisor > 0) {
        double rest = fmod(dividend, divisor);
        Vec2 next = vec_add(vec_scale(last, round((dividend - rest) / divisor)), before);
        if (!(next.x < 0x1p53 && next.y < 0x1p53)) {
            return false;
        }
        if (next.x / next.y == value) {
            return fraction_make((int64_t)next.x, (int64_t)next.y, phi);
        }
        before = last;
        last = next;
        dividend = divisor;
        divisor = rest;
    }
    return false;
}

static int sign_of(Product value) {
    return (value > 0) - (value < 0);
}

int fractions_order(Fraction a, Fraction b) {
    return sign_of((Product)a.numerator * b.denominator - (Product)b.numerator * a.denominator);
}

bool sample_init(Sample *sample, Fraction phi, int64_t unit) {
    if (unit < 1 || unit > LARGEST_UNIT || (Product)unit * phi.denominator > MOST_TICKS_IN_DEGREE) {
        return false;
    }
    *sample = (Sample){.phi = phi, .unit = unit, .degree = unit * phi.denominator};
    return phi.numerator >= 0 && phi.numerator <= 180 * phi.denominator;
}

static bool is_within(Product value, Product size) {
    return -size <= value && value <= size;
}

bool sample_allows_slope(const Sample *sample, int64_t slope) {
    return is_within(slope, (Product)STEEPEST_SLOPE * sample->unit);
}

static bool in_units(const Sample *sample, Fraction fraction, int64_t largest, int64_t *count) {
    Product units = (Product)fraction.numerator * (sample->unit / fraction.denominator);
    *count = (int64_t)units;
    return sample->unit % fraction.denominator == 0 && is_within(units, (Product)largest * sample->unit);
}

bool sample_angle(const Sample *sample, RuleAngle written, Angle *angle) {
    int64_t constant;
    if (!in_units(sample, written.degrees, 1 << 18, &constant) ||
        !in_units(sample, written.per_phi, STEEPEST_SLOPE, &angle->slope)) {
        return false;
    }
    angle->ticks = constant * sample->phi.denominator + angle->slope * sample->phi.numerator;
    return is_within(angle->ticks, (Product)LARGEST_ANGLE * sample->degree);
}

RuleAngle sample_written_angle(const Sample *sample, Angle angle) {
    RuleAngle written = {{0, 1}, {0, 1}};
    Product constant = (angle.ticks - (Product)angle.slope * sample->phi.numerator) / sample->phi.denominator;
    fraction_make((int64_t)constant, sample->unit, &written.degrees);
    fraction_make(angle.slope, sample->unit, &written.per_phi);
    return written;
}

void sample_keep_negative(Sample *sample, Bound bound) {
    Leeway *known = bound.slope > 0 ? &sample->above : &sample->below;
    Leeway own = {-bound_end(bound).ticks, bound.slope > 0 ? bound.slope : -bound.slope, !bound_is_closed(bound)};
    Product excess = (Product)own.distance * known->slope - (Product)known->distance * own.slope;
    if (known->slope == 0 || excess < 0 || (excess == 0 && !own.included)) {
        *known = own;
    }
}

static bool leeway_reaches(const Sample *sample, Leeway leeway, int direction, Fraction end, bool has_end) {
    if (leeway.slope == 0) {
        return true;
    }
    // The limit is a root of a + b * phi, so the sample's denominator divides this.
    Product scaled = (Product)sample->phi.numerator * leeway.slope + (Product)direction * leeway.distance;
    Product spare = scaled / sample->phi.denominator * end.denominator - (Product)end.numerator * leeway.slope;
    return direction * sign_of(spare) > 0 || (spare == 0 && (leeway.included || !has_end));
}

bool sample_holds_for(const Sample *sample, PhiSpan span) {
    return leeway_reaches(sample, sample->below, -1, span.from, span.has_from) &&
           leeway_reaches(sample, sample->above, 1, span.to, span.has_to);
}

Angle turns_to_first_circle(const Sample *sample, Bound bound) {
    int64_t circle = 720 * sample->degree;
    return whole_degrees(sample, -360 * (bound.code / circle - (bound.code % circle < 0)));
}
