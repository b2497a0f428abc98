// Directions that doubles hit exactly, such as that of (1, -2). There a tie between two sectors is no matter of
// rounding, so the answer counts even on a boundary.
#ifndef ASKEW_RAYS_H
#define ASKEW_RAYS_H

#include "search/pair/probe.h"

enum { MAX_RAYS = 16 };

// Given the pieces of the probe's view, fills in one for each such direction whose answer none of them has. Gives
// their number, at most MAX_RAYS.
int rays_find(const Probe *probe, const ChartPiece *pieces, int count, ChartPiece *rays);

#endif
