#include "view/plot/sweep_figure.h"

#include "view/plot/cycles_panel.h"
#include "view/plot/time_panel.h"
#include "view/plot/verdict_panel.h"

#include <assert.h>
#include <inttypes.h>

const char *const SWEEP_PANEL_NAMES[] = {"cycles", "verdicts", "rounds", "time", NULL};

enum { FULL_WIDTH = 780, PANEL_WIDTH = 430 };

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
            draw_bar(&axes, top, axes.y.low, 48, verdict_fill((Verdict)verdict), out);
        }
        svg_text(out, vec_sub(axes_point(&axes, top), (Vec2){0, 4}), ANCHOR_MIDDLE, digits.data);
        draw_named_tick(&axes, verdict, VERDICT_NAMES[verdict], out);
        text_free(&digits);
    }
}

static void draw_proved_by_phi(const SweepData *data, const Series *series, Box panel, Text *out) {
    double proved = (double)count_from(data, series, 0, VERDICT_PROVED);
    Axes axes = {
        .box = axes_box(panel), .x = sweep_x_scale(data), .y = {0, fmax(proved, 1) * 1.08, SCALE_WHOLE, "rules"}};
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

// The time panel comes with the verdicts, since they say why the slowest runs never met their goal.
static bool has_both_panels(SweepPanel panel) {
    return panel == EVERY_SWEEP_PANEL || panel == PANEL_TIME;
}

static void draw_runs(const SweepData *data, SweepPanel panel, Canvas *canvas) {
    bool side_by_side = has_both_panels(panel) && data->count == 1;
    bool is_time = data->measure == MEASURE_TIME;
    if (panel != PANEL_VERDICTS) {
        double width = canvas->width / (side_by_side ? 2 : 1);
        (is_time ? time_panel_draw : cycles_panel_draw)(data, (Box){0, canvas->height, width, PANEL_HEIGHT},
                                                        &canvas->body);
        if (side_by_side) {
            verdict_panel_draw(data, data->series, (Box){width, canvas->height, width, PANEL_HEIGHT}, &canvas->body);
        }
        canvas->height += PANEL_HEIGHT;
        (is_time ? time_panel_add_legend : cycles_panel_add_legend)(data, canvas);
    }
    if (panel == PANEL_VERDICTS || has_both_panels(panel)) {
        if (!side_by_side) {
            verdict_panels_add(data, canvas);
        }
        verdict_panel_add_legend(data, canvas);
    }
    add_category_legend(data, canvas);
}

void sweep_write_lag_notice(const SweepData *data, Text *out) {
    if (data->lagging_runs) {
        text_printf(out,
                    "The machine did not keep up in %" PRId64 " of %" PRId64
                    " runs: lag_ms is above %d, and reaches %.0f. "
                    "Their results are partly those of its load.",
                    data->lagging_runs, data->runs, MAX_ACCEPTABLE_LAG_MS, ceil(data->worst_lag_ms));
    }
}

static void add_lag_notice(const SweepData *data, Canvas *canvas) {
    Text notice = {0};
    text_add(&notice, data->lagging_runs && data->measure == MEASURE_TIME ? LAG_MARK " " : "");
    sweep_write_lag_notice(data, &notice);
    canvas_paragraph(canvas, "font-style=\"italic\"", 11, notice.data);
    text_free(&notice);
}

// The heading of a timed sweep often fills a line, so it leaves room for bold type that is wider than estimated.
static void add_heading(const SweepData *data, const char *heading, Canvas *canvas) {
    double width = canvas->width;
    canvas->width *= data->has_time_columns ? 0.85 : 1;
    canvas_paragraph(canvas, "font-weight=\"bold\"", 14, heading);
    canvas->width = width;
}

void sweep_figure_write(const SweepData *data, SweepPanel panel, Text *out) {
    assert(data->count > 0 && data->runs > 0);
    bool is_single = data->count == 1 && (data->is_of_rules ? data->series->count == 1 : !has_both_panels(panel));
    Canvas canvas = {.width = is_single ? PANEL_WIDTH : FULL_WIDTH, .height = 6};
    Text title = {0};
    text_printf(&title, "%s%s%" PRId64 " %s%s", text_string(&data->shared), data->shared.length ? "; " : "", data->runs,
                data->is_of_rules ? "rule" : "run", data->runs == 1 ? "" : "s");
    add_heading(data, panel == EVERY_SWEEP_PANEL ? title.data : text_string(&data->name), &canvas);
    canvas_paragraph(&canvas, "font-style=\"italic\"", FONT_SIZE, data->is_truncated ? TRUNCATED_SWEEP_NOTICE : "");
    if (data->is_of_rules) {
        draw_rules(data, &canvas);
    } else {
        draw_runs(data, panel, &canvas);
    }
    add_lag_notice(data, &canvas);
    canvas_finish(&canvas, title.data, out);
    text_free(&title);
}
