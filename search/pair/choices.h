// Lists the adversary's choices in a configuration, for the graph and for guided walks.
#ifndef ASKEW_SEARCH_PAIR_CHOICES_H
#define ASKEW_SEARCH_PAIR_CHOICES_H

#include "search/pair/graph.h"

enum { MAX_LOOKS = 24, MAX_LOOK_CHOICES = MAX_LOOKS * (MAX_LOOKS + 2), MAX_ADVANCES = 768 };

// Fills `turns`, which has room for MAX_LOOK_CHOICES, with the ways to begin a turn: which robots look, in which
// sectors and with which deviations. Returns their number.
int choose_looks(const ConfigGraph *graph, const PairConfig *config, Turn *turns);

// Fills `turns`, which has room for MAX_ADVANCES, with the ways to complete a turn whose `looks` led to `after_looks`.
// Returns their number. Where there are more aimed advances than the exploration allows, `offset` selects which of them
// are taken, so that different callers cover different ones.
int choose_advances(const ConfigGraph *graph, const PairConfig *after_looks, const Turn *looks, int offset,
                    Turn *turns);

#endif
