// The plane on paper, and a walk through a range of events on it.
#ifndef ASKEW_MAP_H
#define ASKEW_MAP_H

#include "view/plot/event_range.h"

typedef struct {
    EventRange range;
    int count;
    WideVec *starts;  // from the first correct robot's
    WideVec *offsets; // of the walk in progress
    Wide unit;
    Vec2 origin; // in units; 0 where the axes show offsets
    Axes axes;
} Map;

// Sets the starts, the unit and the axes, so that every path fits. It leaves the walk at its end.
void map_draw_axes(Map *map, Box panel, Text *out);
Vec2 map_place(const Map *map, WideVec offset);

void map_begin_walk(Map *map);
// Gives the robot that this event moves, or -1.
int map_walk(Map *map, size_t event);

#endif
