// The part of a run that a figure shows, and the panels that draw it.
#ifndef ASKEW_VIEW_PLOT_EVENT_RANGE_H
#define ASKEW_VIEW_PLOT_EVENT_RANGE_H

#include "view/history/history.h"
#include "view/plot/axes.h"

// Events `first` to `last` of a history.
typedef struct {
    History *history;
    size_t first, last;
} EventRange;

// In a short range the moves are numbered, in the same way in each panel. A move is all the travel of one cycle, and
// the moves of one round share a number. Returns an array with the number of each event from range.first on, or 0 for
// an event that starts no move. The caller frees it. Returns NULL if there are too many to number.
int *range_number_moves(EventRange range);
bool range_shows_loop(EventRange range);
// For a trace that has times: returns the unit of the x axis, which is a millisecond or a second.
double range_time_unit_ms(EventRange range);
// Returns the event's value on the x axis: its time if the trace has times, and otherwise its number.
double range_x(EventRange range, size_t event);
// Draws axes with time or the events along x, and shades the loop.
void range_draw_axes(EventRange range, Axes *axes, const char *title, Text *out);

#define LOOP_GAP_INK "#dadada"
#define SIGHT_PEN ((Pen){"#b8b8b8", "none", SHAPE_NONE})

static inline bool range_spans_pair_loop(EventRange range) {
    return range.history->scenario->robot_count == 2 && range.first < range.history->loop_start &&
           range.last == range.history->count - 1;
}

void trajectories_draw(EventRange range, Box panel, Text *out);
void gap_draw(EventRange range, Box panel, Text *out);
double timeline_height(EventRange range);
void timeline_draw(EventRange range, Box panel, Text *out);
void timeline_add_legend(EventRange range, Legend *legend);

#endif
