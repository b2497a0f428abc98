// The directions and deviations that deserve a try, given where an algorithm's answers jump.
#ifndef ASKEW_KEY_DIRECTIONS_H
#define ASKEW_KEY_DIRECTIONS_H

#include "search/pair/search_state.h"

// Directions of the gap.
typedef struct {
    Angles critical; // where a piece comes into a robot's reach
    Angles seeds;    // where executions start
    Vec2 *aims;      // owned unit vectors: where a move is cut or seen
    int aim_count;
} KeyDirections;

void key_directions_make(KeyDirections *keys, const Chart *chart, const Frames *frames, double seed_step);
void key_directions_free(KeyDirections *keys);

// Numbers the cells of the circle: they are at most `cell` wide, and no critical direction is inside one.
uint64_t key_directions_cell(const KeyDirections *keys, double direction, double cell);

// The angle to the next critical direction, anticlockwise for a `sense` of 1 and clockwise for -1. At most 360.
double key_directions_ahead(const KeyDirections *keys, double direction, int sense);

// Fills in at most `most` frames, the likeliest first, and gives their number.
int frames_choose(const Scenario *model, const Chart *chart, Frames *frames, int most);

#endif
