// What the figure and the page draw over the robots: who sees whom, and the circle that they have formed.
#ifndef ASKEW_OVERLAY_H
#define ASKEW_OVERLAY_H

#include "scheduler/model/world.h"

enum { MOST_SIGHT_LINES = 3000 };

typedef struct {
    int from, to;
} SightLine;

// False where all see all, and where the robots are too many.
bool overlay_has_sight_lines(const Scenario *scenario);
// Gives their number, or -1 where there are none to draw or too many. It makes each robot look, so the world can take
// no step afterwards.
int overlay_sight_lines(World *world, SightLine lines[MOST_SIGHT_LINES]);

// False unless the goal of a circle has been reached. The centre is an offset from `origin`.
bool overlay_circle(const World *world, const Point *origin, WideVec *centre, Wide *radius);

#endif
