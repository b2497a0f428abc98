// The part of a run that a figure shows, and the panels that draw it.
#ifndef ASKEW_EVENT_RANGE_H
#define ASKEW_EVENT_RANGE_H

#include "view/history/history.h"
#include "view/plot/axes.h"

// Events `first` to `last` of a history.
typedef struct {
    History *history;
    size_t first, last;
} EventRange;

// In a short range the moves have numbers, the same in each panel. A move is all of one cycle's travel; the moves of
// one round share a number. Gives each event's number from range.first on, or 0; the caller frees it. NULL if too many.
int *range_number_moves(EventRange range);
bool range_shows_loop(EventRange range);
// Axes with the events along x, and the loop shaded.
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
void timeline_explain(EventRange range, Legend *legend);

#endif
