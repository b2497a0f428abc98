// The shapes that starts are drawn from. Algorithms go wrong at ties, so most are lines, grids and symmetric figures.
#ifndef ASKEW_MANY_SHAPES_H
#define ASKEW_MANY_SHAPES_H

#include "scheduler/model/random.h"
#include "search/many/layout.h"

// Each gives `count` points, a few units wide, that are nearly always distinct.
Layout shape_draw(Random *random, int count);
Layout shape_on_axis(Random *random, int count);
Layout shape_scattered(Random *random, int count);
// Each point is nearly 1 from an earlier one.
Layout shape_chain(Random *random, int count);

#endif
