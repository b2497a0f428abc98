#include "view/plot/event_range.h"

#include <stdlib.h>

enum { MAX_NUMBERED_MOVES = 32, MAX_NUMBERED_EVENTS = 160 };

int *range_number_moves(EventRange range) {
    const History *history = range.history;
    if (range.last - range.first > MAX_NUMBERED_EVENTS) {
        return NULL;
    }
    int *numbers = allocate(range.last - range.first + 1, sizeof(int));
    int current_move[MAX_ROBOTS] = {0};
    int moves = 0;
    int number = 0;
    bool shares_round = false;
    for (size_t i = range.first + 1; i <= range.last; i++) {
        const TraceEntry *entry = history_entry(history, i);
        if (entry->kind == EVENT_LOOK) {
            current_move[entry->robot] = 0;
            shares_round = false;
        } else if (entry->kind != EVENT_FAULT && !vec_is_zero(history_effect(history, i)->shift.value) &&
                   !current_move[entry->robot]) {
            number += !shares_round;
            shares_round = !timing_is_asynchronous(history->scenario->timing);
            numbers[i - range.first] = current_move[entry->robot] = number;
            moves++;
        }
    }
    if (moves > MAX_NUMBERED_MOVES) {
        free(numbers);
        return NULL;
    }
    return numbers;
}

bool range_shows_loop(EventRange range) {
    return range.history->loop_start && range.history->loop_start <= range.last;
}

void range_draw_axes(EventRange range, Axes *axes, const char *title, Text *out) {
    double padding = fmax(0.6, (double)(range.last - range.first) * 0.012);
    axes->x = (Scale){(double)range.first - padding, (double)range.last + padding, SCALE_WHOLE, "event"};
    if (range_shows_loop(range)) {
        double from = axes_x(axes, fmax((double)range.history->loop_start - 0.5, axes->x.low));
        double to = axes_x(axes, fmin((double)range.history->count - 1.5, axes->x.high));
        svg_rect(out, (Vec2){from, axes->box.top}, (Vec2){fmax(to - from, 1), axes->box.height}, LOOP_FILL, "");
    }
    axes_draw(axes, title, out);
}
