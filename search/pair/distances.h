// Finds the distances at which an algorithm answers otherwise than at the usual one.
#ifndef ASKEW_DISTANCES_H
#define ASKEW_DISTANCES_H

#include "search/pair/chart.h"

// Samples distances on a chart of the usual one, and adds to its `layers` one for each new way of answering.
bool distances_find_layers(Chart *chart, Asker *asker, int depth);

#endif
