// Groups a snapshot into towers, as a robot with multiplicity detection sees it. A tower is the set of robots on one
// point. The observer itself is included, at the origin.
#ifndef ASKEW_ALGORITHMS_TOWERS_H
#define ASKEW_ALGORITHMS_TOWERS_H

#include "proto/activation.h"

typedef struct {
    Vec2 *points; // one for each tower; the caller frees the array
    int count;
    Vec2 tallest; // a point with the most robots
    bool tallest_is_unique;
} Towers;

Towers towers_seen(const Activation *activation);

#endif
