// A snapshot as a robot with multiplicity detection reads it: the occupied points, its own among them.
#ifndef ASKEW_TOWERS_H
#define ASKEW_TOWERS_H

#include "proto/activation.h"

typedef struct {
    Vec2 *points; // the caller frees them
    int count;
    Vec2 tallest;
    bool tallest_is_unique;
} Towers;

Towers towers_seen(const Activation *activation);

#endif
