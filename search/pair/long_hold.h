// Plays a long hold, in which one robot delays its move for many cycles of the other, as a single step.
#ifndef ASKEW_SEARCH_PAIR_LONG_HOLD_H
#define ASKEW_SEARCH_PAIR_LONG_HOLD_H

#include "search/pair/key_directions.h"

// The result of playing a turn once, and then `repeats` more times.
typedef struct {
    PairConfig config;
    double growth; // the factor by which all of those turns together scale the configuration
    int repeats;
} TurnResult;

// `result` is the result of playing `turn` once from `before`. If the turn can be part of a long hold, this repeats it
// until the gap reaches or passes the next critical direction, updates `result`, and returns true.
bool long_hold_extend(const PairSimulation *before, const KeyDirections *keys, const Turn *turn, TurnResult *result);

#endif
