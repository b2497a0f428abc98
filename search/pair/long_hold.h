// One robot may hold its move while the other plays the same cycle over and over, and turns their line a little each
// time. A single such turn leads back to its own cell of the graph, so the search takes many of them as one.
#ifndef ASKEW_LONG_HOLD_H
#define ASKEW_LONG_HOLD_H

#include "search/pair/key_directions.h"

// What a turn comes to once it has been played so many further times.
typedef struct {
    Pose pose;
    double gain; // the factor by which they scale the pose, all together
    int repeats;
} Arrival;

// Where `arrival` came from `before` by one such turn, plays it on until the line has passed a critical direction.
// False for any other turn.
bool long_hold_extend(const Simulation *before, const KeyDirections *keys, const Turn *turn, Arrival *arrival);

#endif
