// The adversary's choices at a pose: a few from each continuum, picked for where they lead.
#ifndef ASKEW_CHOICES_H
#define ASKEW_CHOICES_H

#include "search/pair/graph.h"

enum { MAX_LOOKS = 24, MAX_OPENINGS = MAX_LOOKS * (MAX_LOOKS + 2), MAX_ADVANCES = 768 };

// Fills in the ways in which a turn can begin: who looks, and how. Gives their number.
int choose_looks(const Graph *graph, const Pose *pose, Turn *turns);

// Completes a turn whose looks led to `seen` in all its ways, and gives their number. `variety` shifts the picks.
int choose_advances(const Graph *graph, const Pose *seen, const Turn *looks, int variety, Turn *turns);

#endif
