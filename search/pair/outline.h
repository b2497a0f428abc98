// A rough chart as a list of numbers, to tell at which phi an algorithm changes its ways.
#ifndef ASKEW_PAIR_OUTLINE_H
#define ASKEW_PAIR_OUTLINE_H

#include "search/pair/question.h"

// Starts as {0}.
typedef struct {
    double phi;
    uint64_t kinds;  // a digest of what cannot change by degrees
    double *numbers; // owned; angles in degrees, and lengths on a like scale
    int count;
} Outline;

// Free it either way.
bool outline_make(Outline *outline, Asker *asker);
void outline_free(Outline *outline);

bool outlines_equal(const Outline *a, const Outline *b);
// Whether the algorithm changes evenly with phi over these three.
bool outlines_line_up(const Outline *low, const Outline *middle, const Outline *high);

#endif
