// A configuration in plain doubles, for the search's own measures. No verdict comes from these.
#ifndef ASKEW_MANY_LAYOUT_H
#define ASKEW_MANY_LAYOUT_H

#include "scheduler/model/world.h"
#include "search/many/space.h"

typedef struct {
    Vec2 at[MOST_ROBOTS];
    int count;
} Layout;

static inline Vec2 gap_between(const Point *from, const Point *to) {
    return widevec_to_vec(point_difference(to, from));
}

// Every robot, as seen from robot 0.
Layout layout_of_all(const World *world);
// The robots that verdicts speak of, as seen from the first: where they are, or where their pending moves end.
Layout layout_of_judged(const World *world, bool after_moves);

Vec2 layout_centre(const Layout *layout);
double layout_width(const Layout *layout);
// The smallest radius of sight that connects it.
double layout_longest_link(const Layout *layout);

// Of the links between robots a and b, for b < a.
typedef struct {
    double of[MOST_ROBOTS][MOST_ROBOTS];
} Weights;

// The heaviest link of the lightest tree that joins all.
double heaviest_needed_link(const Weights *weights, int count);

#endif
