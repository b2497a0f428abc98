// A zone: the set of directions that meet a bound on each difference of two of them (a difference-bound matrix).
// Every operation keeps each bound as tight as the others imply at the sample, and true for every phi.
#ifndef ASKEW_ZONES_ZONE_H
#define ASKEW_ZONES_ZONE_H

#include "proof/zones/sample.h"

// With positions r0, r1 and targets t0, t1. The names in docs/prove.md are on the right.
typedef enum {
    GAP,         // g = r1 - r0; on one point, the direction that it last had
    MOVE_0,      // u0 = r0 - t0, which robot 0's pending move will add to the gap
    MOVE_1,      // u1 = t1 - r1
    AFTER_0,     // c0 = g + u0
    AFTER_1,     // c1 = g + u1
    AFTER_BOTH,  // e = g + u0 + u1
    AXIS_0,      // x0: the true x-axis; under a static compass, robot 0's
    AXIS_1,      // x1: under a static compass, the reverse of robot 1's x-axis
    EARLIER_GAP, // within a step: the gap before it
    SCRATCH,     // within a step
    DIRECTION_COUNT
} Direction;

enum { VECTOR_COUNT = AXIS_0, STATE_DIRECTIONS = EARLIER_GAP };

typedef struct {
    Bound bounds[DIRECTION_COUNT][DIRECTION_COUNT]; // [a][b] bounds a - b
} Zone;

// All directions are equal.
void zone_init(Zone *zone);

// Forgets what was known of `a`, and puts a - b in the interval, which is not empty.
void zone_place(Zone *zone, int a, int b, Interval interval);
void zone_assign(Zone *zone, int a, int b);
void zone_shift(Zone *zone, int a, Angle by);

// Each is false where nothing is left, and that may be relied on.
bool zone_bound(Zone *zone, Sample *sample, int a, int b, Bound bound);
bool zone_confine(Zone *zone, Sample *sample, int a, int b, Interval interval);

static inline bool zone_implies(const Zone *zone, Sample *sample, int a, int b, Bound bound) {
    return surely_within(sample, zone->bounds[a][b], bound);
}

#endif
