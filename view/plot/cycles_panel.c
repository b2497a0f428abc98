#include "view/plot/cycles_panel.h"

#include <assert.h>

enum { MAX_BANDS = 6 };

// Uses the nearest rank among the runs that met their goal, so the result is the length of a real run.
static double quantile(const SeriesPoint *point, int percent) {
    assert(point->length_count > 0 && percent > 0 && percent <= 100);
    return point->lengths[(point->length_count * (size_t)percent + 99) / 100 - 1];
}

static bool counts_rounds(const SweepData *data) {
    return data->measure == MEASURE_ROUNDS;
}

static Scale length_scale(const SweepData *data) {
    double low = INFINITY;
    double high = 0;
    for (const Series *series = data->series; series < data->series + data->count; series++) {
        for (const SeriesPoint *point = series->points; point < series->points + series->count; point++) {
            low = point->lengths ? fmin(low, fmax(quantile(point, 10), 1)) : low;
            high = point->lengths ? fmax(high, quantile(point, 90)) : high;
        }
    }
    return high > 30 * low ? scale_around(log10(low), log10(high), SCALE_POWERS,
                                          counts_rounds(data) ? "rounds (log scale)" : "cycles (log scale)")
                           : (Scale){0, fmax(high, 1) * 1.08, SCALE_WHOLE, counts_rounds(data) ? "rounds" : "cycles"};
}

static Vec2 quantile_position(const Axes *axes, const SeriesPoint *point, int percent) {
    double length = quantile(point, percent);
    return axes_point(axes, (Vec2){point->x, axes->y.kind == SCALE_POWERS ? log10(fmax(length, 1)) : length});
}

// Draws the points from `from` up to, but not including, `to`. Each must have a run that met its goal.
static void draw_curve(const Axes *axes, const SeriesPoint *from, const SeriesPoint *to, Pen pen, bool has_band,
                       Text *out) {
    if (has_band) {
        text_printf(out, "<path fill=\"%s\" stroke=\"%s\" stroke-width=\"%d\" opacity=\"0.16\" d=\"", pen.color,
                    pen.color, to - from == 1 ? 6 : 0);
        for (const SeriesPoint *point = from; point < to; point++) {
            svg_point(out, point == from ? 'M' : 'L', quantile_position(axes, point, 90));
        }
        for (const SeriesPoint *point = to; point > from; point--) {
            svg_point(out, 'L', quantile_position(axes, point - 1, 10));
        }
        svg_path_end(out);
    }
    svg_path_begin(out, pen, 1.6);
    for (const SeriesPoint *point = from; point < to; point++) {
        svg_point(out, point == from ? 'M' : 'L', quantile_position(axes, point, 50));
    }
    svg_path_end(out);
    for (const SeriesPoint *point = from; point < to; point += (to - from) / MAX_MARKERS + 1) {
        bool is_partial = (int64_t)point->length_count < point->runs;
        svg_marker(out, quantile_position(axes, point, 50), pen.shape, is_partial ? PAPER : pen.color, pen.color);
    }
}

void cycles_panel_draw(const SweepData *data, Box panel, Text *out) {
    Axes axes = {.box = axes_box(panel), .x = sweep_x_scale(data), .y = length_scale(data)};
    static const char *const titles[] = {"Cycles to gather", "Rounds to gather", "Cycles to the goal",
                                         "Rounds to the goal"};
    sweep_axes_draw(data, &axes, titles[counts_rounds(data) + 2 * sweep_has_verdict(data, VERDICT_REACHED)], out);
    bool is_empty = true;
    for (int i = 0; i < data->count; i++) {
        const SeriesPoint *end = data->series[i].points + data->series[i].count;
        for (const SeriesPoint *from = data->series[i].points, *to; from < end; from = to + (to == from)) {
            for (to = from; to < end && to->lengths && (to == from || x_is_ordered(data));) {
                to++;
            }
            if (to > from) {
                draw_curve(&axes, from, to, pen_number(i), data->count <= MAX_BANDS, out);
                is_empty = false;
            }
        }
    }
    if (is_empty) {
        svg_text(out, (Vec2){axes.box.left + axes.box.width / 2, axes.box.top + 24}, ANCHOR_MIDDLE, "No run gathered.");
    }
}

void cycles_panel_add_legend(const SweepData *data, Canvas *canvas) {
    add_series_legend(data, canvas);
    Text words = {0};
    text_printf(&words, "Median of the runs that %s%s.",
                sweep_has_verdict(data, VERDICT_REACHED)     ? "met their goal"
                : sweep_has_verdict(data, VERDICT_CONVERGED) ? "gathered or converged"
                                                             : "gathered",
                data->count <= MAX_BANDS ? ", shaded from the 10th to the 90th percentile" : "");
    if (sweep_has_verdict(data, VERDICT_UNDECIDED) || sweep_has_verdict(data, VERDICT_REFUTED)) {
        text_add(&words, " A hollow marker means that some runs did not.");
    }
    add_caption(canvas, words.data);
    text_free(&words);
}
