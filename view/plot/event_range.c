#include "view/plot/event_range.h"

#include <stdlib.h>

enum { MAX_NUMBERED_MOVES = 32, MAX_NUMBERED_EVENTS = 160, MIN_MS_IN_SECONDS = 5000 };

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

double range_time_unit_ms(EventRange range) {
    return history_entry(range.history, range.last)->t_ms < MIN_MS_IN_SECONDS ? 1 : 1000;
}

double range_x(EventRange range, size_t event) {
    return range.history->has_times ? history_entry(range.history, event)->t_ms / range_time_unit_ms(range)
                                    : (double)event;
}

static Scale x_scale(EventRange range) {
    double low = range_x(range, range.first);
    double high = range_x(range, range.last);
    double padding = (high - low) * 0.012;
    if (!range.history->has_times) {
        return (Scale){low - fmax(0.6, padding), high + fmax(0.6, padding), SCALE_WHOLE, "event"};
    }
    const char *label = range_time_unit_ms(range) == 1 ? "time (ms)" : "time (s)";
    return high > low ? (Scale){low - padding, high + padding, SCALE_LINEAR, label}
                      : (Scale){low - 0.012, low + 1, SCALE_LINEAR, label};
}

void range_draw_axes(EventRange range, Axes *axes, const char *title, Text *out) {
    axes->x = x_scale(range);
    if (range_shows_loop(range)) {
        double from = axes_x(axes, fmax((double)range.history->loop_start - 0.5, axes->x.low));
        double to = axes_x(axes, fmin((double)range.history->count - 1.5, axes->x.high));
        svg_rect(out, (Vec2){from, axes->box.top}, (Vec2){fmax(to - from, 1), axes->box.height}, LOOP_FILL, "");
    }
    axes_draw(axes, title, out);
}
