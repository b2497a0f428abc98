// Sectors of directions, with the paper's open and closed boundaries.
#ifndef ASKEW_RULES_SECTOR_H
#define ASKEW_RULES_SECTOR_H

#include "base/geometry.h"

typedef struct {
    double degrees;
    bool closed;
} Boundary;

#define OPEN(degrees) ((Boundary){degrees, false})
#define CLOSED(degrees) ((Boundary){degrees, true})

// No double lies exactly on an oblique boundary, so a direction within the model's resolution counts as on it.
// Otherwise rounding could put two robots that see one boundary from opposite ends on opposite sides of it.
static inline bool sector_holds(double argument, Boundary from, Boundary to) {
    const double resolution = DIRECTION_RESOLUTION * DEGREES_PER_RADIAN;
    double low = from.degrees + (from.closed ? -resolution : resolution);
    double high = to.degrees + (to.closed ? resolution : -resolution);
    double turned = argument + 360 * ((argument <= low) - (argument - 360 > low));
    return turned <= high;
}

// For a point that is not 0. Most lie far enough from both boundaries for the rough argument to tell.
static inline bool in_sector(Vec2 point, Boundary from, Boundary to) {
    double apart = fabs(vec_rough_argument(point) - (from.degrees + to.degrees) / 2);
    double round_the_back = fabs(apart - 360);
    double beyond = (apart < round_the_back ? apart : round_the_back) - (to.degrees - from.degrees) / 2;
    return USUALLY(fabs(beyond) > ROUGH_ARGUMENT_ERROR) ? beyond < 0 : sector_holds(vec_argument(point), from, to);
}

#endif
