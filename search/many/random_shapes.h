// Draws the points on which robots start.
#ifndef ASKEW_SEARCH_MANY_RANDOM_SHAPES_H
#define ASKEW_SEARCH_MANY_RANDOM_SHAPES_H

#include "scheduler/model/random.h"
#include "search/many/layout.h"

// Each of these returns `count` points, which span a few units and are nearly always distinct. The first draws a shape
// of any kind but a chain.
Layout shape_draw(Random *random, int count);
Layout shape_on_axis(Random *random, int count);
Layout shape_scattered(Random *random, int count);
// Each point is at most 1 from an earlier one, and usually exactly 1. This suits robots with limited sight.
Layout shape_chain(Random *random, int count);

#endif
