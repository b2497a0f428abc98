// A look as the quick search sees it: in which sector it can be made to fall, and what move follows.
#ifndef ASKEW_GLIMPSE_H
#define ASKEW_GLIMPSE_H

#include "scheduler/model/random.h"
#include "search/synth/sector_map.h"

// As a share of the gap at an episode's start. Nearer than this, rounding could matter.
#define CLEARLY_APART 1e-4

typedef struct {
    const SectorMap *sectors;
    double deviations[2]; // around which the looks' deviations lie
    double freedom;       // by how much they may differ from those
    bool mirrored[2];
    uint64_t shunned; // the bits of sectors in which no look is to fall
    Random random;
} Compasses;

typedef struct {
    const RuleSector *sector; // NULL on a shared point
    double direction;         // in which the other is seen
    double deviation;
    Vec2 ratio; // of the move to the gap, in the plane's own handedness
} Glimpse;

// `toward` leads from the robot to the other. It either `draws` a sector, or keeps the glimpse's. Gives the robot's
// next light, or -1 where it cannot look so.
int glimpse_take(Glimpse *look, Compasses *compasses, int robot, const int *lights, Vec2 toward, bool draws);

#endif
