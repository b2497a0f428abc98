#include "view/plot/trace_figure.h"

#include "runtime/files/scenario_setup.h"
#include "view/history/gap.h"
#include "view/plot/overlay.h"
#include "view/plot/timed_timeline.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>

const char *const TRACE_PANEL_NAMES[] = {"trajectories", "gap", "timeline", NULL};

enum { FULL_WIDTH = 780, PANEL_WIDTH = 430, PANEL_HEIGHT = 370, MAX_NAMED_ROBOTS = 12 };

static void describe_times(const History *history, Text *out) {
    RunTimes times = history_times(history);
    text_printf(out, "%.1f ms of %s time", times.elapsed_ms, times.has_lag ? "real" : "simulated");
    if (!isnan(times.goal_ms)) {
        text_printf(out, "; the goal held from %.1f ms", times.goal_ms);
    }
    text_printf(out, ". Messages: %" PRId64 " sent, %" PRId64 " lost, %" PRId64 " sent again.", times.counts.messages,
                times.counts.drops, times.counts.resends);
    if (times.has_lag && times.lag_ms > MAX_ACCEPTABLE_LAG_MS) {
        text_printf(out, " The machine did not keep up: a timer was %.0f ms late.", times.lag_ms);
    }
}

static void write_heading(EventRange range, Canvas *canvas, const char *setting) {
    const History *history = range.history;
    Text text = {0};
    canvas_paragraph(canvas, "font-weight=\"bold\"", 14, setting);
    const Summary *summary = &history->latest.world.summary;
    text_printf(&text, "%d robot%s, %" PRId64 " cycle%s in %" PRId64 " round%s; %s.", history->scenario->robot_count,
                history->scenario->robot_count == 1 ? "" : "s", summary->cycles, summary->cycles == 1 ? "" : "s",
                summary->rounds, summary->rounds == 1 ? "" : "s (epochs)", history_verdict_in_words(history));
    if (history_outcome(history) == OUTCOME_REACHED && summary->tolerance > 0) {
        text_printf(&text, " The tolerance is %.0e.", summary->tolerance);
    }
    if (history->loop_start && history->loop_multiple.value > 0) {
        text_add(&text, " Each pass multiplies the gap by ");
        text_add_size(&text, history->loop_multiple);
        text_add(&text, ", for ever.");
    }
    if (range.first > 0 || range.last < history->count - 1) {
        text_printf(&text, " Events %zu to %zu of %zu.", range.first, range.last, history->count - 1);
    }
    canvas_paragraph(canvas, "fill=\"" FAINT_INK "\"", FONT_SIZE, text.data);
    if (history->has_times && history_outcome(history) != OUTCOME_OPEN) {
        text_clear(&text);
        describe_times(history, &text);
        canvas_paragraph(canvas, "fill=\"" FAINT_INK "\"", FONT_SIZE, text.data);
    }
    text_free(&text);
}

static void write_legend(EventRange range, TracePanel panel, Canvas *canvas) {
    Legend legend = {.canvas = canvas};
    int robots = range.history->scenario->robot_count;
    if (panel == EVERY_TRACE_PANEL || panel == PANEL_TRAJECTORIES) {
        for (int i = 0; i < robots && robots <= MAX_NAMED_ROBOTS; i++) {
            char name[32];
            snprintf(name, sizeof name, "robot %d", i);
            legend_add_pen(&legend, pen_number(i), name);
        }
        svg_marker(&canvas->body, legend_add(&legend, "start"), SHAPE_CIRCLE, PAPER, FAINT_INK);
        svg_marker(&canvas->body, legend_add(&legend, "end"), SHAPE_CIRCLE, FAINT_INK, FAINT_INK);
        if (overlay_has_sight_lines(range.history->scenario)) {
            legend_add_pen(&legend, SIGHT_PEN, "see each other at the end");
        }
        if (range_spans_pair_loop(range)) {
            legend_add_swatch(&legend, LOOP_GAP_INK, 6, "gap before and after the loop");
        }
    }
    if (panel != PANEL_TRAJECTORIES && range_shows_loop(range)) {
        legend_add_swatch(&legend, LOOP_FILL, 12, "loop");
    }
    if (panel == EVERY_TRACE_PANEL || panel == PANEL_TIMELINE) {
        legend.x = 0;
        (range.history->has_times ? timed_timeline_add_legend : timeline_add_legend)(range, &legend);
    }
}

static Box add_row(Canvas *canvas, double height) {
    canvas->height += height;
    return (Box){0, canvas->height - height, canvas->width, height};
}

void trace_figure_write(EventRange range, TracePanel panel, Text *out) {
    assert(range.first <= range.last && range.last < range.history->count);
    bool is_wide = panel == EVERY_TRACE_PANEL || panel == PANEL_TIMELINE;
    Canvas canvas = {.width = is_wide ? FULL_WIDTH : PANEL_WIDTH, .height = 6};
    Text setting = {0};
    Text notice = {0};
    if (range.history->scenario->name[0]) {
        text_printf(&setting, "%s: ", range.history->scenario->name);
    }
    scenario_describe(range.history->scenario, &setting);
    history_write_notice(range.history, &notice);
    if (panel == EVERY_TRACE_PANEL) { // a single panel is meant to have a caption in the user's paper
        write_heading(range, &canvas, setting.data);
    }
    canvas_paragraph(&canvas, "font-style=\"italic\"", FONT_SIZE, text_string(&notice));
    canvas.height += 4;
    if (panel == EVERY_TRACE_PANEL) {
        Box row = add_row(&canvas, PANEL_HEIGHT);
        trajectories_draw(range, (Box){0, row.top, PANEL_WIDTH, row.height}, &canvas.body);
        gap_draw(range, (Box){PANEL_WIDTH, row.top, FULL_WIDTH - PANEL_WIDTH, row.height}, &canvas.body);
    } else if (panel == PANEL_TRAJECTORIES) {
        trajectories_draw(range, add_row(&canvas, PANEL_HEIGHT), &canvas.body);
    } else if (panel == PANEL_GAP) {
        gap_draw(range, add_row(&canvas, PANEL_HEIGHT * 0.75), &canvas.body);
    }
    if (is_wide && range.history->has_times) {
        timed_timeline_draw(range, add_row(&canvas, timed_timeline_height(range)), &canvas.body);
    } else if (is_wide) {
        timeline_draw(range, add_row(&canvas, timeline_height(range)), &canvas.body);
    }
    write_legend(range, panel, &canvas);
    canvas_finish(&canvas, setting.data, out);
    text_free(&setting);
    text_free(&notice);
}
