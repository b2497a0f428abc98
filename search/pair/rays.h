// Finds rays: exactly representable directions that have an answer of their own.
#ifndef ASKEW_SEARCH_PAIR_RAYS_H
#define ASKEW_SEARCH_PAIR_RAYS_H

#include "search/pair/probe.h"

enum { MAX_RAYS = 16 };

// `sectors` are those of the probe's pair of lights. Fills `rays` with a sector for each exact direction whose answer
// they do not predict, and returns their number, which is at most MAX_RAYS.
int rays_find(const ProbeContext *probe, const AnswerSector *sectors, int count, AnswerSector *rays);

#endif
