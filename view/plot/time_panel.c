// A run that never met its goal counts as infinitely slow. Leaving such runs out would make a setting look faster the
// more often it fails. So a median or a quartile can be infinite, and is then drawn in a strip above the axes, which is
// labelled "never". The quartiles are bars and not a band, since nothing can be interpolated towards infinity.
#include "view/plot/time_panel.h"

#include <assert.h>
#include <inttypes.h>

enum { LOWER_QUARTILE = 25, MEDIAN = 50, UPPER_QUARTILE = 75 };
enum { STRIP_HEIGHT = 20, STRIP_GAP = 6, CAP_WIDTH = 6, SERIES_SHIFT = 7 };
// The y axis is logarithmic if the longest time is this many times the shortest. An x axis that is to scale keeps a
// linear y axis for longer, so that linear growth looks linear.
enum { LOG_RATIO = 30, LOG_RATIO_IF_TO_SCALE = 300 };
enum { MAX_LINEAR_MS = 1000000 }; // longer numbers would run into the label of the axis

typedef struct {
    Axes axes;
    double never_y; // the middle of the strip
} TimeAxes;

// What all the points have, taken together.
typedef struct {
    double low, high; // of the finite quartiles and medians
    bool has_infinity, has_failure;
} TimeRange;

static double nth_fastest(const SeriesPoint *point, size_t index) {
    return index < point->length_count ? point->lengths[index] : INFINITY;
}

// A quantile that falls between two runs is their mean, as the median in a sweep's report is.
static double quantile(const SeriesPoint *point, int percent) {
    assert(point->timed_runs > 0 && percent > 0 && percent < 100);
    size_t hundredths = (size_t)point->timed_runs * (size_t)percent;
    return (nth_fastest(point, (hundredths - 1) / 100) + nth_fastest(point, hundredths / 100)) / 2;
}

static bool has_failure(const SeriesPoint *point) {
    return (int64_t)point->length_count < point->timed_runs;
}

static TimeRange range_of(const SweepData *data) {
    TimeRange range = {.low = INFINITY};
    for (const Series *series = data->series; series < data->series + data->count; series++) {
        for (const SeriesPoint *point = series->points; point < series->points + series->count; point++) {
            for (int percent = LOWER_QUARTILE; point->timed_runs && percent <= UPPER_QUARTILE;
                 percent += LOWER_QUARTILE) {
                double ms = quantile(point, percent);
                range.low = fmin(range.low, ms);
                range.high = isfinite(ms) ? fmax(range.high, ms) : range.high;
                range.has_infinity = range.has_infinity || isinf(ms);
            }
            range.has_failure = range.has_failure || has_failure(point);
        }
    }
    return range;
}

static Scale time_scale(const SweepData *data, TimeRange range) {
    if (isinf(range.low)) {
        return (Scale){0, 1, SCALE_NONE, "time (ms)"};
    }
    double ratio = data->category_count ? LOG_RATIO : LOG_RATIO_IF_TO_SCALE;
    if (range.low > 0 && (range.high > ratio * range.low || range.high >= MAX_LINEAR_MS)) {
        return scale_around(log10(range.low), log10(range.high), SCALE_POWERS, "time (ms, log scale)");
    }
    return (Scale){0, fmax(range.high, 1) * 1.08, SCALE_LINEAR, "time (ms)"};
}

static double y_of(const TimeAxes *time, double ms) {
    return isinf(ms) ? time->never_y : axes_y(&time->axes, time->axes.y.kind == SCALE_POWERS ? log10(ms) : ms);
}

// `shift` moves a series sideways by some pixels, so that its bars do not hide those of the others.
static Vec2 position_of(const TimeAxes *time, const SeriesPoint *point, int percent, double shift) {
    return (Vec2){axes_x(&time->axes, point->x) + shift, y_of(time, quantile(point, percent))};
}

// An infinite upper quartile has an arrowhead in the place of its cap, unless the median's marker is there.
static void draw_quartiles(const TimeAxes *time, const SeriesPoint *point, double shift, double cap, Pen pen,
                           Text *out) {
    Vec2 low = position_of(time, point, LOWER_QUARTILE, shift);
    Vec2 high = position_of(time, point, UPPER_QUARTILE, shift);
    if (isinf(quantile(point, LOWER_QUARTILE))) {
        return;
    }
    text_printf(out, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1\" d=\"", pen.color);
    svg_point(out, 'M', low);
    svg_point(out, 'L', high);
    svg_point(out, 'M', (Vec2){low.x - cap, low.y});
    svg_point(out, 'L', (Vec2){low.x + cap, low.y});
    if (isfinite(quantile(point, MEDIAN))) {
        double drop = isinf(quantile(point, UPPER_QUARTILE)) ? 2 * cap : 0;
        svg_point(out, 'M', (Vec2){high.x - cap, high.y + drop});
        svg_point(out, 'L', high);
        svg_point(out, 'L', (Vec2){high.x + cap, high.y + drop});
    }
    svg_path_end(out);
}

// Joins neighbouring medians if both are finite, or both infinite.
static void draw_median_line(const TimeAxes *time, const Series *series, double shift, Pen pen, Text *out) {
    svg_path_begin(out, pen, 1.6);
    const SeriesPoint *previous = NULL;
    for (const SeriesPoint *point = series->points; point < series->points + series->count; point++) {
        if (point->timed_runs) {
            bool is_joined = previous && isinf(quantile(previous, MEDIAN)) == isinf(quantile(point, MEDIAN));
            svg_point(out, is_joined ? 'L' : 'M', position_of(time, point, MEDIAN, shift));
        }
        previous = point->timed_runs ? point : NULL;
    }
    svg_path_end(out);
}

// Where points are too many for a marker each, those that the line does not reach still get one.
static bool needs_marker(const Series *series, size_t index) {
    bool is_joined = false;
    for (size_t i = index - (index > 0); i <= index + 1 && i < series->count; i++) {
        is_joined = is_joined ||
                    (i != index && series->points[i].timed_runs &&
                     isinf(quantile(&series->points[i], MEDIAN)) == isinf(quantile(&series->points[index], MEDIAN)));
    }
    return !is_joined || index % (series->count / MAX_MARKERS + 1) == 0;
}

static void draw_lag_mark(const TimeAxes *time, double x, Pen pen, Text *out) {
    Text style = {0};
    text_printf(&style, ANCHOR_MIDDLE " font-size=\"15\" fill=\"%s\"", pen.color);
    svg_text(out, (Vec2){x, time->axes.box.top + time->axes.box.height + 2}, style.data, LAG_MARK);
    text_free(&style);
}

static void draw_series(const SweepData *data, const TimeAxes *time, int index, Text *out) {
    const Series *series = &data->series[index];
    Pen pen = pen_number(index);
    double spacing = fmin(sweep_point_spacing(data, &time->axes), time->axes.box.width / 4);
    double shift = (index - (data->count - 1) / 2.0) * fmin(SERIES_SHIFT, spacing / 2 / data->count);
    const SeriesPoint *end = series->points + series->count;
    for (const SeriesPoint *point = series->points; point < end; point++) {
        if (point->timed_runs) {
            draw_quartiles(time, point, shift, fmin(CAP_WIDTH, spacing / 2) / 2, pen, out);
        }
    }
    if (x_is_ordered(data)) {
        draw_median_line(time, series, shift, pen, out);
    }
    for (const SeriesPoint *point = series->points; point < end; point++) {
        if (!point->timed_runs) {
            continue;
        }
        Vec2 at = position_of(time, point, MEDIAN, shift);
        if (needs_marker(series, (size_t)(point - series->points))) {
            svg_marker(out, at, pen.shape, has_failure(point) ? PAPER : pen.color, pen.color);
        }
        if (point->lagging_runs) {
            draw_lag_mark(time, at.x, pen, out);
        }
    }
}

// Takes the strip from the top of the axes.
static void draw_strip(TimeAxes *time, Text *out) {
    Box *box = &time->axes.box;
    svg_rect(out, (Vec2){box->left, box->top}, (Vec2){box->width, STRIP_HEIGHT}, LOOP_FILL,
             "stroke=\"" INK "\" stroke-width=\"0.8\"");
    time->never_y = box->top + STRIP_HEIGHT / 2.0;
    svg_text(out, (Vec2){box->left - 7, time->never_y + 4}, ANCHOR_END, "never");
    box->top += STRIP_HEIGHT + STRIP_GAP;
    box->height -= STRIP_HEIGHT + STRIP_GAP;
}

void time_panel_draw(const SweepData *data, Box panel, Text *out) {
    TimeRange range = range_of(data);
    TimeAxes time = {.axes = {.box = axes_box(panel), .x = sweep_x_scale(data), .y = time_scale(data, range)}};
    bool only_gathers = sweep_has_verdict(data, VERDICT_GATHERED) && !sweep_has_verdict(data, VERDICT_REACHED) &&
                        !sweep_has_verdict(data, VERDICT_CONVERGED);
    svg_text(out, (Vec2){time.axes.box.left, time.axes.box.top - 8}, "font-weight=\"bold\"",
             only_gathers ? "Time to gather" : "Time to the goal");
    if (range.has_infinity) {
        draw_strip(&time, out);
    }
    sweep_axes_draw(data, &time.axes, "", out);
    for (int i = 0; i < data->count; i++) {
        draw_series(data, &time, i, out);
    }
}

void time_panel_add_legend(const SweepData *data, Canvas *canvas) {
    add_series_legend(data, canvas);
    add_caption(canvas, "Median time, with a bar from the lower to the upper quartile.");
    if (range_of(data).has_failure) {
        add_caption(
            canvas,
            "A hollow marker means that some runs did not meet the goal. They count as slower than all that did.");
    }
    if (data->timed_runs < data->runs) {
        Text words = {0};
        text_printf(&words, "Runs under the virtual clock have no times (%" PRId64 " of %" PRId64 ").",
                    data->runs - data->timed_runs, data->runs);
        add_caption(canvas, words.data);
        text_free(&words);
    }
}
