// An outline is a coarse answer map reduced to a list of numbers, so that an algorithm can be compared between values
// of phi.
#ifndef ASKEW_SEARCH_PAIR_OUTLINE_H
#define ASKEW_SEARCH_PAIR_OUTLINE_H

#include "search/pair/question.h"

// Starts as {0}.
typedef struct {
    double phi;
    uint64_t kinds;  // a hash of the properties that cannot change continuously
    double *numbers; // owned; angles in degrees, and lengths mapped to angles by the arctangent
    int count;
} Outline;

// Returns false if the asker was halted. The caller frees the outline in either case.
bool outline_make(Outline *outline, Asker *asker);
void outline_free(Outline *outline);

bool outlines_equal(const Outline *a, const Outline *b);
// Whether the algorithm changes linearly with phi across these three outlines.
bool outlines_change_linearly(const Outline *low, const Outline *middle, const Outline *high);

#endif
