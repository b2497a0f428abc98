// Finds the distances at which an algorithm answers differently than at BASE_DISTANCE.
#ifndef ASKEW_SEARCH_PAIR_DISTANCES_H
#define ASKEW_SEARCH_PAIR_DISTANCES_H

#include "search/pair/answer_map.h"

// Takes a map with only its first layer, and appends to its `layer_distances` one distance for each new behaviour. The
// caller probes those layers. Returns false if the asker was halted.
bool distances_find_layers(AnswerMap *map, Asker *asker, int depth);

#endif
