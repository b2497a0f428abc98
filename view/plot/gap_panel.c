// The panel that shows the gap on a log scale. A gap of 0 has a row of its own, below a break in the axis.
#include "view/plot/event_range.h"

enum { ZERO_ROW_HEIGHT = 26, ZERO_LINE_OFFSET = 9, COLUMNS_PER_PIXEL = 2 };

static double height_of(const Axes *axes, float power) {
    return isfinite(power) ? axes_y(axes, power) : axes->box.top + axes->box.height - ZERO_LINE_OFFSET;
}

// Returns the first event after a column that begins with event `from`. Columns are equal in time, or else in events.
static size_t column_end(EventRange range, size_t from, size_t column, size_t columns) {
    const History *history = range.history;
    if (!history->has_times || column + 1 == columns) {
        return range.first + (column + 1) * (range.last - range.first + 1) / columns;
    }
    double first_ms = history_entry(history, range.first)->t_ms;
    double length_ms = history_entry(history, range.last)->t_ms - first_ms;
    size_t last = history_entry_at_time(history, from - (from > range.first),
                                        first_ms + length_ms * (double)(column + 1) / (double)columns);
    return (last < range.last ? last : range.last) + 1;
}

// Draws a step for each change. If several events fall in one column, one vertical stroke covers their range.
static void draw_line(EventRange range, const Axes *axes, Text *out) {
    const History *history = range.history;
    size_t events = range.last - range.first + 1;
    size_t columns = (size_t)axes->box.width * COLUMNS_PER_PIXEL;
    columns = events < columns && !history->has_times ? events : columns;
    svg_path_begin(out, (Pen){INK, "none", SHAPE_NONE}, events > columns ? 0.8 : 1.5);
    svg_point(out, 'M',
              (Vec2){axes_x(axes, range_x(range, range.first)),
                     height_of(axes, history_effect(history, range.first)->gap_log10)});
    for (size_t column = 0, from = range.first; column < columns; column++) {
        size_t to = column_end(range, from, column, columns) - 1;
        EffectSummary span = history_summarize(history, from - (from > range.first), to + 1);
        if (span.low < span.high) {
            text_printf(out, "H%.1fV%.1fV%.1fV%.1f", axes_x(axes, range_x(range, to)), height_of(axes, span.low),
                        height_of(axes, span.high), height_of(axes, history_effect(history, to)->gap_log10));
        }
        from = to + 1;
    }
    text_printf(out, "H%.1f", axes_x(axes, range_x(range, range.last) + (events == 1 ? 0.3 : 0)));
    svg_path_end(out);
}

static void draw_zero_row(const Axes *axes, Text *out) {
    double left = axes->box.left;
    double y = height_of(axes, -INFINITY);
    svg_line(out, (Vec2){left - 4, y}, (Vec2){left, y}, INK, 0.8);
    svg_text(out, (Vec2){left - 7, y + 4}, "font-size=\"11\" " ANCHOR_END, "0");
    svg_line(out, (Vec2){left, y - 11.5}, (Vec2){left, y - 7.5}, PAPER, 3);
    svg_line(out, (Vec2){left - 4, y - 10}, (Vec2){left + 4, y - 13}, INK, 0.8);
    svg_line(out, (Vec2){left - 4, y - 6}, (Vec2){left + 4, y - 9}, INK, 0.8);
}

void gap_draw(EventRange range, Box panel, Text *out) {
    EffectSummary span = history_summarize(range.history, range.first, range.last + 1);
    float low = span.low_finite;
    float high = span.high;
    bool meets = !isfinite(span.low);
    const char *label =
        range.history->scenario->robot_count > 2 ? "largest distance (log scale)" : "distance (log scale)";
    Axes axes = {.box = axes_box(panel),
                 .y = low <= high ? scale_around(low, high, SCALE_POWERS, label) : (Scale){0, 1, SCALE_NONE, label}};
    if (meets) {
        axes.y.low -= (axes.y.high - axes.y.low) * ZERO_ROW_HEIGHT / (axes.box.height - ZERO_ROW_HEIGHT);
        axes.free_bottom = ZERO_ROW_HEIGHT;
    }
    range_draw_axes(range, &axes, "Gap", out);
    if (meets) {
        draw_zero_row(&axes, out);
    }
    draw_line(range, &axes, out);
}
