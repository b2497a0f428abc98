#include "proof/zones/zone.h"

static const Bound NO_MORE = {1, 0}; // <= 0

void zone_init(Zone *zone) {
    for (int a = 0; a < DIRECTION_COUNT; a++) {
        for (int b = 0; b < DIRECTION_COUNT; b++) {
            zone->bounds[a][b] = NO_MORE;
        }
    }
}

void zone_place(Zone *zone, int a, int b, Interval interval) {
    for (int other = 0; other < DIRECTION_COUNT; other++) {
        zone->bounds[a][other] = bound_sum(interval.upper, zone->bounds[b][other]);
        zone->bounds[other][a] = bound_sum(zone->bounds[other][b], interval.lower);
    }
    zone->bounds[a][a] = NO_MORE;
}

void zone_assign(Zone *zone, int a, int b) {
    zone_place(zone, a, b, (Interval){NO_MORE, NO_MORE});
}

void zone_shift(Zone *zone, int a, Angle by) {
    for (int other = 0; by.ticks != 0 && other < DIRECTION_COUNT; other++) {
        zone->bounds[a][other] = bound_shifted(zone->bounds[a][other], by);
        zone->bounds[other][a] = bound_shifted(zone->bounds[other][a], angle_negated(by));
    }
}

// Of two true bounds either may be kept, so the choice relies on nothing.
bool zone_bound(Zone *zone, Sample *sample, int a, int b, Bound bound) {
    if (surely_negative(sample, bound_sum(bound, zone->bounds[b][a]))) {
        return false;
    }
    if (bound.code >= zone->bounds[a][b].code) {
        return true;
    }
    for (int from = 0; from < DIRECTION_COUNT; from++) {
        Bound *row = zone->bounds[from];
        Bound to_b = bound_sum(row[a], bound);
        if (to_b.code >= row[b].code) {
            continue;
        }
        for (int to = 0; to < DIRECTION_COUNT; to++) {
            Bound through = bound_sum(to_b, zone->bounds[b][to]);
            if (through.code < row[to].code) {
                row[to] = through;
            }
        }
    }
    return true;
}

bool zone_confine(Zone *zone, Sample *sample, int a, int b, Interval interval) {
    return zone_bound(zone, sample, a, b, interval.upper) && zone_bound(zone, sample, b, a, interval.lower);
}
