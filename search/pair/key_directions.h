// The directions of the gap that the search starts from and aims at.
#ifndef ASKEW_SEARCH_PAIR_KEY_DIRECTIONS_H
#define ASKEW_SEARCH_PAIR_KEY_DIRECTIONS_H

#include "search/pair/search_state.h"

typedef struct {
    AngleSet critical; // where a sector becomes reachable or unreachable for a robot
    AngleSet starts;   // where executions start
    Vec2 *aims;        // owned unit vectors: where a move is cut, or seen in progress
    int aim_count;
} KeyDirections;

void key_directions_make(KeyDirections *keys, const AnswerMap *map, const PairFrames *frames, double start_step);
void key_directions_free(KeyDirections *keys);

// Returns the number of the cell that contains the direction. Cells are at most `cell_width` degrees wide, and none
// crosses a critical direction. Each critical direction has a cell of its own, and a narrow one on each side.
uint64_t key_directions_cell(const KeyDirections *keys, double direction, double cell_width);

// Returns the angle to the next critical direction, anticlockwise if `sense` is 1 and clockwise if it is -1. Returns
// 360 if there is none.
double key_directions_angle_to_next(const KeyDirections *keys, double direction, int sense);

#endif
