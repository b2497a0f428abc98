#include "view/plot/verdict_panel.h"

#include "base/names.h"

enum { SMALL_HEIGHT = 200 };

// The colours go from light to dark, so that they can be told apart in greyscale. A verdict has a shade for each of its
// reasons.
enum { SHADES = 5 };
static const char *const FILLS[VERDICT_COUNT][SHADES] = {{"#cfe8f7"},
                                                         {"#56b4e9"},
                                                         {"#8fd6bd"},
                                                         {"#009e73"},
                                                         {"#d55e00", "#f0a55e", "#8f3f00", "#f0e442"},
                                                         {"#1a1a1a", "#5c5c5c", "#8c8c8c", "#4b2e83", "#a24f8b"}};

const char *verdict_fill(Verdict verdict) {
    return FILLS[verdict][0];
}

// In a file with times, a reason always has the same shade, so that the figures of an experiment can be compared.
// Other files have only a few reasons, which take the shades in alphabetical order.
static int shade_of(const SweepData *data, const Ending *ending) {
    const char *verdict = VERDICT_NAMES[ending->verdict];
    int shade = 0;
    if (data->has_time_columns) {
        for (int earlier = OUTCOME_GATHERED; earlier < (int)outcome_named(verdict, ending->reason); earlier++) {
            shade += names_equal(OUTCOMES[earlier].verdict, verdict);
        }
        return shade;
    }
    for (const Ending *other = data->endings; other < data->endings + data->ending_count; other++) {
        shade += other->verdict == ending->verdict && names_compare(other->reason, ending->reason) < 0;
    }
    return shade;
}

static const char *fill_of(const SweepData *data, int ending) {
    Verdict verdict = data->endings[ending].verdict;
    int shade = shade_of(data, &data->endings[ending]);
    return shade < SHADES && FILLS[verdict][shade] ? FILLS[verdict][shade] : FILLS[verdict][0];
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
void draw_bar(const Axes *axes, Vec2 top, double bottom, double width, const char *fill, Text *out) {
    double height = fmax(axes_y(axes, bottom) - axes_y(axes, top.y), 1.5);
    svg_rect(out, (Vec2){axes_x(axes, top.x) - width / 2, axes_y(axes, top.y)}, (Vec2){width, height}, fill,
             width > 4 ? "stroke=\"" FAINT_INK "\" stroke-width=\"0.5\"" : "");
}

static double bar_width(const SweepData *data, const Axes *axes) {
    return fmax(fmin(sweep_point_spacing(data, axes) * 0.8, 36), 1);
}

void verdict_panel_draw(const SweepData *data, const Series *series, Box panel, Text *out) {
    Axes axes = {.box = axes_box(panel), .x = sweep_x_scale(data), .y = {0, 100, SCALE_WHOLE, "share of runs (%)"}};
    sweep_axes_draw(data, &axes, data->count > 1 ? text_string(&series->label) : "Verdicts", out);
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

void verdict_panel_add_legend(const SweepData *data, Canvas *canvas) {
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
void verdict_panels_add(const SweepData *data, Canvas *canvas) {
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
        verdict_panel_draw(data, &data->series[i], panel, &canvas->body);
    }
}
