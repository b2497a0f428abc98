// Ranks the nodes of an invariant, or finds a set of them in which a fair execution might stay forever.
#ifndef ASKEW_PROOF_PLANE_RANKING_H
#define ASKEW_PROOF_PLANE_RANKING_H

#include "proof/plane/exploration.h"

typedef struct {
    Rank *ranks; // for each node; the caller frees them
    Angle margin;
    int stuck; // a node of a level in which both robots look, or -1 if the ranks are valid
} Ranking;

void ranking_find(Ranking *ranking, const Exploration *exploration);

// Whether the edge stays within its level, with nothing to limit how often it is taken.
bool edge_can_repeat(const Ranking *ranking, int from, const StepEdge *edge);

#endif
