// What the figure and the page draw over the robots: who sees whom, and the circle that they have formed.
#ifndef ASKEW_VIEW_PLOT_OVERLAY_H
#define ASKEW_VIEW_PLOT_OVERLAY_H

#include "scheduler/model/world.h"

enum { MAX_SIGHT_LINES = 3000 };

typedef struct {
    int from, to;
} SightLine;

// Returns false if every robot sees every other, or if there are too many robots.
bool overlay_has_sight_lines(const Scenario *scenario);
// Returns the number of lines, or -1 if the scenario has none or there are too many. It makes each robot look, so the
// world must take no step afterwards.
int overlay_sight_lines(World *world, SightLine lines[MAX_SIGHT_LINES]);

// Returns false unless the robots have reached the goal of a circle. The centre is an offset from `origin`.
bool overlay_circle(const World *world, const Point *origin, WideVec *centre, Wide *radius);

#endif
