// Maps the robots' plane onto the canvas, and follows their positions through a range of events.
#ifndef ASKEW_VIEW_PLOT_PLANE_MAP_H
#define ASKEW_VIEW_PLOT_PLANE_MAP_H

#include "view/plot/event_range.h"

typedef struct {
    EventRange range;
    int count;        // of robots
    WideVec *starts;  // the positions at the range's first event, relative to the first correct robot's
    WideVec *offsets; // the positions after the events applied so far, relative to the same point
    Wide unit;
    Vec2 origin; // that point, in units, or 0 if the axes show offsets from it
    Axes axes;
} PlaneMap;

// Sets the starts, the unit and the axes so that every path fits, and draws the axes. Afterwards `offsets` has the
// positions at the end of the range.
void map_draw_axes(PlaneMap *map, Box panel, Text *out);
Vec2 map_to_canvas(const PlaneMap *map, WideVec offset);

// Resets `offsets` to `starts`.
void map_rewind(PlaneMap *map);
// Updates `offsets`, and returns the robot that the event moves, or -1.
int map_apply_event(PlaneMap *map, size_t event);

#endif
