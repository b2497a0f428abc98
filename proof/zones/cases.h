// Unions of zones, narrowed by facts about directions. Directions that differ by whole turns are the same.
#ifndef ASKEW_ZONES_CASES_H
#define ASKEW_ZONES_CASES_H

#include "proof/zones/state.h"

typedef struct {
    Zone zone;
    Shape shape;
    Angle winding; // by which cases_sort has shifted AXIS_0
} Case;

// Starts as {0}.
typedef struct {
    Case *items;
    size_t count;
} Cases;

void cases_add(Cases *cases, const Case *one);
void cases_free(Cases *cases);

// Adds the parts of `one` in which a - b, give or take whole turns, lies in the interval.
void cases_add_where(Cases *cases, Sample *sample, const Case *one, int a, int b, Interval interval);
void cases_keep_where(Cases *cases, Sample *sample, int a, int b, Interval interval);

// Lets `a` point anywhere.
void cases_forget(Cases *cases, const Sample *sample, int a);

// Keeps the cases in which `sum` can be x + t * u for some t > 0. `zero` tells which vectors are zero.
void cases_keep_sum(Cases *cases, Sample *sample, const bool *zero, int sum, int x, int u);

// Splits them until each has one side for each vector and one cell for each axis, and notes these in its shape.
void cases_sort(Cases *cases, Sample *sample, const bool *zero, const Cuts *cuts, int axes);

#endif
