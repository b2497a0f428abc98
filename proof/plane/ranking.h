// Ranks the places of an invariant, or finds a set of them in which a fair execution might stay.
#ifndef ASKEW_PLANE_RANKING_H
#define ASKEW_PLANE_RANKING_H

#include "proof/plane/exploration.h"

typedef struct {
    Rank *ranks; // by place; owned
    Angle margin;
    int stuck; // a place of a level in which both robots look, or -1
} Ranking;

void ranking_find(Ranking *ranking, const Exploration *exploration);

// Whether the arrow stays in its level, with nothing to limit how often it is taken.
bool arrow_recurs(const Ranking *ranking, int from, const Arrow *arrow);

#endif
