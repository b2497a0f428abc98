#include "view/plot/sweep_axes.h"

#include <stdio.h>

// The width of the narrowest x axis, which is that of a panel in two columns.
enum { MIN_AXIS_WIDTH = 306, TICK_GAP = 4 };

// Returns the smallest distance between two x values of a series.
static double closest_spacing(const SweepData *data) {
    double closest = INFINITY;
    for (const Series *series = data->series; series < data->series + data->count; series++) {
        for (size_t i = 1; i < series->count; i++) {
            closest = fmin(closest, series->points[i].x - series->points[i - 1].x);
        }
    }
    return closest;
}

double sweep_point_spacing(const SweepData *data, const Axes *axes) {
    return closest_spacing(data) / (axes->x.high - axes->x.low) * axes->box.width;
}

static const char *x_label(const Setting *setting) {
    return setting_is(setting, "phi")          ? "compass bound φ (degrees)"
           : setting_is(setting, "fault_rate") ? "fault rate"
                                               : setting->name;
}

Scale sweep_x_scale(const SweepData *data) {
    const Setting *setting = x_setting(data);
    if (data->category_count) {
        return (Scale){-0.5, data->category_count - 0.5, SCALE_NONE, x_label(setting)};
    }
    double low = INFINITY;
    double high = -INFINITY;
    bool is_whole = setting->type == SETTING_INTEGER || x_is_fault_field(data);
    for (const Series *series = data->series; series < data->series + data->count; series++) {
        low = fmin(low, series->points[0].x);
        high = fmax(high, series->points[series->count - 1].x);
        for (size_t i = 0; x_is_fault_field(data) && i < series->count; i++) {
            is_whole = is_whole && series->points[i].x == floor(series->points[i].x);
        }
    }
    double padding = isfinite(closest_spacing(data)) ? closest_spacing(data) * 0.3 : 0;
    return scale_around(low - padding, high + padding, is_whole ? SCALE_WHOLE : SCALE_LINEAR, x_label(setting));
}

void draw_named_tick(const Axes *axes, double x, const char *name, Text *out) {
    svg_text(out, (Vec2){axes_x(axes, x), axes->box.top + axes->box.height + 16}, ANCHOR_MIDDLE, name);
}

static Excerpt category_name(const SweepData *data, int index) {
    const char *absent = x_setting(data)->column.unset;
    return excerpt(*data->categories[index] || !absent ? data->categories[index] : absent);
}

// Returns how many categories apart two names on the x axis must be, so that they do not overlap.
static int tick_stride(const SweepData *data) {
    double widest = 0;
    for (int i = 0; data->has_time_columns && i < data->category_count; i++) {
        widest = fmax(widest, svg_text_width(category_name(data, i).text));
    }
    return 1 + (int)((widest + TICK_GAP) * data->category_count / MIN_AXIS_WIDTH);
}

static bool uses_letters(const SweepData *data) {
    return !data->has_uneven_steps && tick_stride(data) > 1;
}

void sweep_axes_draw(const SweepData *data, const Axes *axes, const char *title, Text *out) {
    Axes labelled = *axes;
    Text label = {0};
    text_printf(&label, "%s%s", axes->x.label, data->has_uneven_steps ? " (not to scale)" : "");
    labelled.x.label = label.data;
    axes_draw(&labelled, title, out);
    text_free(&label);
    bool has_letters = uses_letters(data);
    for (int i = 0; i < data->category_count; i += has_letters ? 1 : tick_stride(data)) {
        Excerpt name = category_name(data, i);
        if (has_letters) {
            snprintf(name.text, sizeof name.text, "%c", 'A' + i);
        }
        draw_named_tick(axes, i, name.text, out);
    }
}

void add_series_legend(const SweepData *data, Canvas *canvas) {
    Legend legend = {.canvas = canvas};
    for (int i = 0; i < data->count && data->count > 1; i++) {
        legend_add_pen(&legend, pen_number(i), text_string(&data->series[i].label));
    }
}

void add_category_legend(const SweepData *data, Canvas *canvas) {
    Text list = {0};
    for (int i = 0; uses_letters(data) && i < data->category_count; i++) {
        text_printf(&list, "%s%c: %s", i ? "; " : "", 'A' + i, category_name(data, i).text);
    }
    canvas_paragraph(canvas, "", FONT_SIZE, text_string(&list));
    text_free(&list);
}

void add_caption(Canvas *canvas, const char *text) {
    canvas_paragraph(canvas, "fill=\"" FAINT_INK "\"", 11, text);
}
