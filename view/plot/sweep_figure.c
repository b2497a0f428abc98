#include "view/plot/sweep_figure.h"

#include "base/names.h"
#include "view/plot/axes.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

const char *const SWEEP_PANEL_NAMES[] = {"cycles", "verdicts", "rounds", NULL};

enum { FULL_WIDTH = 780, PANEL_WIDTH = 430, PANEL_HEIGHT = 300, SMALL_HEIGHT = 200, MAX_MARKERS = 40, MAX_BANDS = 6 };

// The colours go from light to dark, so that they can be told apart in greyscale. A verdict has a shade for each of its
// reasons.
enum { SHADES = 5 };
static const char *const FILLS[VERDICT_COUNT][SHADES] = {{"#cfe8f7"},
                                                         {"#56b4e9"},
                                                         {"#8fd6bd"},
                                                         {"#009e73"},
                                                         {"#d55e00", "#f0a55e", "#8f3f00"},
                                                         {"#1a1a1a", "#5c5c5c", "#8c8c8c", "#4b2e83", "#a24f8b"}};

static const char *fill_of(const SweepData *data, int ending) {
    Verdict verdict = data->endings[ending].verdict;
    int shade = 0;
    for (int i = 0; i < data->ending_count; i++) {
        shade += data->endings[i].verdict == verdict &&
                 names_compare(data->endings[i].reason, data->endings[ending].reason) < 0;
    }
    return shade < SHADES && FILLS[verdict][shade] ? FILLS[verdict][shade] : FILLS[verdict][0];
}

// Uses the nearest rank, so the result is the length of a real run.
static double quantile(const SeriesPoint *point, int percent) {
    assert(point->length_count > 0 && percent > 0 && percent <= 100);
    return point->lengths[(point->length_count * (size_t)percent + 99) / 100 - 1];
}

// Returns the smallest distance between two x values of a series, which limits the width of the bars.
static double closest_spacing(const SweepData *data) {
    double closest = INFINITY;
    for (const Series *series = data->series; series < data->series + data->count; series++) {
        for (size_t i = 1; i < series->count; i++) {
            closest = fmin(closest, series->points[i].x - series->points[i - 1].x);
        }
    }
    return closest;
}

static Scale x_scale(const SweepData *data) {
    double low = INFINITY;
    double high = -INFINITY;
    for (const Series *series = data->series; series < data->series + data->count; series++) {
        low = fmin(low, series->points[0].x);
        high = fmax(high, series->points[series->count - 1].x);
    }
    double padding = isfinite(closest_spacing(data)) ? closest_spacing(data) * 0.3 : 0;
    const Setting *setting = x_setting(data);
    const char *label = setting_is(setting, "phi")          ? "compass bound φ (degrees)"
                        : setting_is(setting, "fault_rate") ? "fault rate"
                                                            : setting->name;
    if (data->category_count) {
        return (Scale){-0.5, data->category_count - 0.5, SCALE_NONE, label};
    }
    bool is_whole = setting->type == SETTING_INTEGER;
    return scale_around(low - padding, high + padding, is_whole ? SCALE_WHOLE : SCALE_LINEAR, label);
}

static void name_tick(const Axes *axes, double x, const char *name, Text *out) {
    svg_text(out, (Vec2){axes_x(axes, x), axes->box.top + axes->box.height + 16}, ANCHOR_MIDDLE, name);
}

static void draw_axes(const SweepData *data, const Axes *axes, const char *title, Text *out) {
    axes_draw(axes, title, out);
    for (int i = 0; i < data->category_count; i++) {
        const char *absent = x_setting(data)->column.unset;
        name_tick(axes, i, *data->categories[i] || !absent ? excerpt(data->categories[i]).text : absent, out);
    }
}

static bool has_verdict(const SweepData *data, Verdict verdict) {
    int i = 0;
    while (i < data->ending_count && data->endings[i].verdict != verdict) {
        i++;
    }
    return i < data->ending_count;
}

static bool counts_rounds(const SweepData *data) {
    return strcmp(data->measure, "rounds") == 0;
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
                           : (Scale){0, fmax(high, 1) * 1.08, SCALE_WHOLE, data->measure};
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

static void draw_lengths(const SweepData *data, Box panel, Text *out) {
    Axes axes = {.box = axes_box(panel), .x = x_scale(data), .y = length_scale(data)};
    static const char *const titles[] = {"Cycles to gather", "Rounds to gather", "Cycles to the goal",
                                         "Rounds to the goal"};
    draw_axes(data, &axes, titles[counts_rounds(data) + 2 * has_verdict(data, VERDICT_REACHED)], out);
    bool is_empty = true;
    for (int i = 0; i < data->count; i++) {
        const SeriesPoint *end = data->series[i].points + data->series[i].count;
        for (const SeriesPoint *from = data->series[i].points, *to; from < end; from = to + (to == from)) {
            for (to = from; to < end && to->lengths && (to == from || !data->category_count);) {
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

// Lists the endings in the order in which the bars stack them.
static void order_endings(const SweepData *data, int *order) {
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        for (int i = 0; i < data->ending_count; i++) {
            if ((int)data->endings[i].verdict == verdict) {
                *order++ = i;
            }
        }
    }
}

// A bar has a minimum height, so that one refuted run in a million is still visible.
static void draw_bar(const Axes *axes, Vec2 top, double bottom, double width, const char *fill, Text *out) {
    double height = fmax(axes_y(axes, bottom) - axes_y(axes, top.y), 1.5);
    svg_rect(out, (Vec2){axes_x(axes, top.x) - width / 2, axes_y(axes, top.y)}, (Vec2){width, height}, fill,
             width > 4 ? "stroke=\"" FAINT_INK "\" stroke-width=\"0.5\"" : "");
}

static double bar_width(const SweepData *data, const Axes *axes) {
    double spacing = closest_spacing(data) / (axes->x.high - axes->x.low) * axes->box.width;
    return fmax(fmin(spacing * 0.8, 36), 1);
}

static void draw_verdicts(const SweepData *data, const Series *series, Box panel, Text *out) {
    Axes axes = {.box = axes_box(panel), .x = x_scale(data), .y = {0, 100, SCALE_WHOLE, "share of runs (%)"}};
    draw_axes(data, &axes, data->count > 1 ? text_string(&series->label) : "Verdicts", out);
    double width = bar_width(data, &axes);
    int order[MAX_ENDINGS] = {0};
    order_endings(data, order);
    for (const SeriesPoint *point = series->points; point < series->points + series->count; point++) {
        double below = 0;
        for (int i = 0; i < data->ending_count; i++) {
            double share = 100 * (double)point->endings[order[i]] / (double)point->runs;
            if (share > 0) {
                draw_bar(&axes, (Vec2){point->x, below + share}, below, width, fill_of(data, order[i]), out);
            }
            below += share;
        }
    }
}

static int64_t count_from(const SweepData *data, const Series *series, size_t first, Verdict verdict) {
    int64_t count = 0;
    for (const SeriesPoint *point = series->points + first; point < series->points + series->count; point++) {
        for (int i = 0; i < data->ending_count; i++) {
            count += data->endings[i].verdict == verdict ? point->endings[i] : 0;
        }
    }
    return count;
}

static void draw_rule_counts(const SweepData *data, const Series *series, Box panel, Text *out) {
    Axes axes = {.box = axes_box(panel),
                 .x = {VERDICT_PROVED - 0.5, VERDICT_COUNT - 0.5, SCALE_NONE, ""},
                 .y = {-0.5, log10((double)data->runs) * 1.1 + 0.3, SCALE_POWERS, "rules (log scale)"}};
    axes_draw(&axes, data->count > 1 ? text_string(&series->label) : "Verdicts", out);
    for (int verdict = VERDICT_PROVED; verdict < VERDICT_COUNT; verdict++) {
        int64_t count = count_from(data, series, 0, (Verdict)verdict);
        Vec2 top = {verdict, count ? log10((double)count) : axes.y.low};
        Text digits = {0};
        text_add_unsigned(&digits, (uint64_t)count);
        if (count) {
            draw_bar(&axes, top, axes.y.low, 48, FILLS[verdict][0], out);
        }
        svg_text(out, vec_sub(axes_point(&axes, top), (Vec2){0, 4}), ANCHOR_MIDDLE, digits.data);
        name_tick(&axes, verdict, VERDICT_NAMES[verdict], out);
        text_free(&digits);
    }
}

static void draw_proved_by_phi(const SweepData *data, const Series *series, Box panel, Text *out) {
    double proved = (double)count_from(data, series, 0, VERDICT_PROVED);
    Axes axes = {.box = axes_box(panel), .x = x_scale(data), .y = {0, fmax(proved, 1) * 1.08, SCALE_WHOLE, "rules"}};
    axes_draw(&axes, "Proved up to φ", out);
    svg_path_begin(out, pen_number(0), 1.6);
    for (size_t i = 0; i < series->count; i++) {
        Vec2 corner = {series->points[i].x, (double)count_from(data, series, i, VERDICT_PROVED)};
        svg_point(out, i ? 'L' : 'M', axes_point(&axes, corner));
        corner.y = (double)count_from(data, series, i + 1, VERDICT_PROVED);
        svg_point(out, 'L', axes_point(&axes, corner));
    }
    svg_path_end(out);
}

static void draw_rules(const SweepData *data, Canvas *canvas) {
    for (const Series *series = data->series; series < data->series + data->count; series++) {
        double width = canvas->width / (series->count > 1 ? 2 : 1);
        draw_rule_counts(data, series, (Box){0, canvas->height, width, PANEL_HEIGHT}, &canvas->body);
        if (series->count > 1) {
            draw_proved_by_phi(data, series, (Box){width, canvas->height, width, PANEL_HEIGHT}, &canvas->body);
        }
        canvas->height += PANEL_HEIGHT;
    }
}

static void add_lengths_legend(const SweepData *data, Canvas *canvas) {
    Legend legend = {.canvas = canvas};
    for (int i = 0; i < data->count && data->count > 1; i++) {
        legend_add_pen(&legend, pen_number(i), text_string(&data->series[i].label));
    }
    Text words = {0};
    text_printf(&words, "Median of the runs that %s%s.",
                has_verdict(data, VERDICT_REACHED)     ? "met their goal"
                : has_verdict(data, VERDICT_CONVERGED) ? "gathered or converged"
                                                       : "gathered",
                data->count <= MAX_BANDS ? ", shaded from the 10th to the 90th percentile" : "");
    if (has_verdict(data, VERDICT_UNDECIDED) || has_verdict(data, VERDICT_REFUTED)) {
        text_add(&words, " A hollow marker means that some runs did not.");
    }
    canvas_paragraph(canvas, "fill=\"" FAINT_INK "\"", 11, words.data);
    text_free(&words);
}

static void add_verdicts_legend(const SweepData *data, Canvas *canvas) {
    Legend legend = {.canvas = canvas};
    int order[MAX_ENDINGS] = {0};
    order_endings(data, order);
    for (int i = 0; i < data->ending_count; i++) {
        const Ending *ending = &data->endings[order[i]];
        Text name = {0};
        text_printf(&name, *ending->reason ? "%s (%s)" : "%s%s", VERDICT_NAMES[ending->verdict], ending->reason);
        legend_add_swatch(&legend, fill_of(data, order[i]), 10, name.data);
        text_free(&name);
    }
}

// Draws the panels in two columns if their labels are short enough.
static void draw_each_series(const SweepData *data, Canvas *canvas) {
    int columns = data->count > 1 ? 2 : 1;
    for (int i = 0; i < data->count; i++) {
        columns = svg_text_width(text_string(&data->series[i].label)) > 280 ? 1 : columns;
    }
    double width = canvas->width / columns;
    double height = data->count > 1 ? SMALL_HEIGHT : PANEL_HEIGHT;
    if (data->count > 1) {
        canvas->height += 8;
        canvas_paragraph(canvas, "font-weight=\"bold\"", FONT_SIZE, "Verdicts");
    }
    for (int i = 0; i < data->count; i++) {
        canvas->height += i % columns ? 0 : height;
        Box panel = {width * (i % columns), canvas->height - height, width, height};
        draw_verdicts(data, &data->series[i], panel, &canvas->body);
    }
}

static void draw_runs(const SweepData *data, SweepPanel panel, Canvas *canvas) {
    bool side_by_side = panel == EVERY_SWEEP_PANEL && data->count == 1;
    if (panel != PANEL_VERDICTS) {
        double width = canvas->width / (side_by_side ? 2 : 1);
        draw_lengths(data, (Box){0, canvas->height, width, PANEL_HEIGHT}, &canvas->body);
        if (side_by_side) {
            draw_verdicts(data, data->series, (Box){width, canvas->height, width, PANEL_HEIGHT}, &canvas->body);
        }
        canvas->height += PANEL_HEIGHT;
        add_lengths_legend(data, canvas);
    }
    if (panel == PANEL_VERDICTS || panel == EVERY_SWEEP_PANEL) {
        if (!side_by_side) {
            draw_each_series(data, canvas);
        }
        add_verdicts_legend(data, canvas);
    }
}

void sweep_figure_write(const SweepData *data, SweepPanel panel, Text *out) {
    assert(data->count > 0 && data->runs > 0);
    bool is_single = data->count == 1 && (data->is_of_rules ? data->series->count == 1 : panel != EVERY_SWEEP_PANEL);
    Canvas canvas = {.width = is_single ? PANEL_WIDTH : FULL_WIDTH, .height = 6};
    Text title = {0};
    text_printf(&title, "%s%s%" PRId64 " %s%s", text_string(&data->shared), data->shared.length ? "; " : "", data->runs,
                data->is_of_rules ? "rule" : "run", data->runs == 1 ? "" : "s");
    canvas_paragraph(&canvas, "font-weight=\"bold\"", 14, panel == EVERY_SWEEP_PANEL ? title.data : "");
    canvas_paragraph(&canvas, "font-style=\"italic\"", FONT_SIZE, data->is_truncated ? TRUNCATED_SWEEP_NOTICE : "");
    if (data->is_of_rules) {
        draw_rules(data, &canvas);
    } else {
        draw_runs(data, panel, &canvas);
    }
    canvas_finish(&canvas, title.data, out);
    text_free(&title);
}
