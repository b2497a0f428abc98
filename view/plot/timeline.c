// The timeline panel, with a lane for each robot. If the range is too long to show each cycle, a lane shows the share
// of the events during which its robot was moving.
#include "view/plot/event_range.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_TIMELINE_LANES = 16, MAX_DETAILED_EVENTS = 260, DENSE_COLUMNS = 230 };

static int lanes_of(EventRange range) {
    int robots = range.history->scenario->robot_count;
    return robots < MAX_TIMELINE_LANES ? robots : MAX_TIMELINE_LANES;
}

static double lane_height(EventRange range) {
    return lanes_of(range) <= 4 ? 46 : 26;
}

static bool is_detailed(EventRange range) {
    return range.last - range.first <= MAX_DETAILED_EVENTS;
}

double timeline_height(EventRange range) {
    return lanes_of(range) * lane_height(range) - axes_box((Box){0}).height;
}

typedef struct {
    EventRange range;
    const Axes *axes;
    int robot;
    double y;
    bool is_tall;
    const int *numbers; // may be NULL
    Text *out;
} TimelineLane;

static double x_of(const TimelineLane *lane, size_t event) {
    return axes_x(lane->axes, (double)(event < lane->range.first ? lane->range.first : event));
}

// One cycle of a robot: the events of its look and its compute, or 0 if they have not happened, and its move's number.
typedef struct {
    size_t look, compute;
    int number;
} Cycle;

static void label_cycle(const TimelineLane *lane, Cycle cycle, const Move *answer, double from, double to) {
    Text label = {0};
    if (cycle.number) {
        text_printf(&label, "%d%s", cycle.number, answer->state[0] ? " " : "");
    }
    text_add(&label, answer->state);
    if (label.length && svg_text_width(label.data) * 0.8 < to - x_of(lane, cycle.look) + 8) {
        double centre = fmin((from + to) / 2, to + 4 - svg_text_width(label.data) * 0.4);
        svg_text(lane->out, (Vec2){centre, lane->y + 17}, "font-size=\"10\" " ANCHOR_MIDDLE, label.data);
    }
    text_free(&label);
}

static void draw_cycle(const TimelineLane *lane, Cycle cycle, size_t end) {
    const char *color = pen_number(lane->robot).color;
    double to = x_of(lane, end);
    svg_line(lane->out, (Vec2){x_of(lane, cycle.look), lane->y}, (Vec2){to, lane->y}, color, 1.2);
    if (cycle.compute) {
        const Move *answer = recording_answer(&lane->range.history->recording, cycle.compute);
        double from = x_of(lane, cycle.compute);
        char outline[48];
        snprintf(outline, sizeof outline, "stroke=\"%s\"", color);
        svg_rect(lane->out, (Vec2){from, lane->y - 5}, (Vec2){to - from, 10},
                 vec_is_zero(answer->target) ? PAPER : color, outline);
        if (lane->is_tall) {
            label_cycle(lane, cycle, answer, from, to);
        }
    }
    if (cycle.look >= lane->range.first) {
        svg_marker(lane->out, (Vec2){x_of(lane, cycle.look), lane->y}, SHAPE_CIRCLE, PAPER, color);
    }
}

static void draw_cycles(const TimelineLane *lane) {
    EventRange range = lane->range;
    Cycle cycle = {0};
    for (size_t i = 1; i <= range.last; i++) {
        const TraceEntry *entry = history_entry(range.history, i);
        if (entry->robot != lane->robot) {
            continue;
        }
        cycle.look = entry->kind == EVENT_LOOK ? i : cycle.look;
        cycle.compute = entry->kind == EVENT_COMPUTE ? i : cycle.compute;
        if (lane->numbers && i >= range.first && lane->numbers[i - range.first]) {
            cycle.number = lane->numbers[i - range.first];
        }
        if (entry->kind == EVENT_STOP || (entry->kind == EVENT_FAULT && entry->detail == FAULT_CRASH)) {
            if (cycle.look && i >= range.first) {
                draw_cycle(lane, cycle, i);
            }
            cycle = (Cycle){0};
        }
    }
    if (cycle.look) {
        draw_cycle(lane, cycle, range.last);
    }
}

static void draw_density(const TimelineLane *lane) {
    EventRange range = lane->range;
    size_t events = range.last - range.first + 1;
    int moving[DENSE_COLUMNS] = {0};
    bool is_moving = false;
    for (size_t i = 1; i <= range.last; i++) {
        const TraceEntry *entry = history_entry(range.history, i);
        if (entry->robot == lane->robot && entry->kind == EVENT_COMPUTE) {
            is_moving = !vec_is_zero(recording_answer(&range.history->recording, i)->target);
        }
        if (i >= range.first) {
            moving[(i - range.first) * DENSE_COLUMNS / events] += is_moving;
        }
        bool ends = entry->kind == EVENT_STOP || (entry->kind == EVENT_FAULT && entry->detail == FAULT_CRASH);
        is_moving = is_moving && !(ends && entry->robot == lane->robot);
    }
    double left = x_of(lane, range.first);
    double width = (x_of(lane, range.last) - left) / DENSE_COLUMNS;
    double tallest = lane->is_tall ? 22 : 12;
    text_printf(lane->out, "<path fill=\"%s\" d=\"", pen_number(lane->robot).color);
    for (int column = 0; column < DENSE_COLUMNS; column++) {
        double share = fmin(1, (double)moving[column] * DENSE_COLUMNS / (double)events);
        double height = fmax(share * tallest, 0.6);
        if (moving[column]) {
            svg_point(lane->out, 'M', (Vec2){left + column * width, lane->y + tallest - 5});
            text_printf(lane->out, "v%.1fh%.2fv%.1fz", -height, width, height);
        }
    }
    svg_path_end(lane->out);
}

static const struct {
    uint8_t bit;
    MarkerShape shape;
    const char *fill, *name;
} HIGHLIGHTS[] = {{HIGHLIGHT_MID_MOVE_LOOK, SHAPE_WEDGE, PAPER, "mid-move look"},
                  {HIGHLIGHT_PSEUDO_GATHERING, SHAPE_DIAMOND, INK, "pseudo-gathering"},
                  {HIGHLIGHT_FAULT, SHAPE_CROSS, "none", "fault"}};

static void draw_highlights(const TimelineLane *lane) {
    double spacing = is_detailed(lane->range) ? 0 : 12;
    for (size_t kind = 0; kind < COUNT_OF(HIGHLIGHTS); kind++) {
        double last_x = -INFINITY;
        for (size_t i = lane->range.first; i <= lane->range.last; i++) {
            const TraceEntry *entry = history_entry(lane->range.history, i);
            if (history_effect(lane->range.history, i)->highlights & HIGHLIGHTS[kind].bit &&
                entry->robot == lane->robot && !event_changes_faults((EventKind)entry->kind) &&
                x_of(lane, i) >= last_x + spacing) {
                last_x = x_of(lane, i);
                svg_marker(lane->out, (Vec2){last_x, lane->y - 11}, HIGHLIGHTS[kind].shape, HIGHLIGHTS[kind].fill, INK);
            }
        }
    }
}

void timeline_draw(EventRange range, Box panel, Text *out) {
    Axes axes = {.box = axes_box(panel), .y = {0, 1, SCALE_NONE, "robot"}};
    int robots = range.history->scenario->robot_count;
    char text[64];
    snprintf(text, sizeof text, "Timeline of the first %d robots of %d", lanes_of(range), robots);
    range_draw_axes(range, &axes, lanes_of(range) < robots ? text : "Timeline", out);
    int *numbers = range_number_moves(range);
    for (int robot = 0; robot < lanes_of(range); robot++) {
        bool is_tall = lane_height(range) > 30;
        double y = axes.box.top + robot * lane_height(range) + (is_tall ? 21 : 17.5);
        TimelineLane lane = {range, &axes, robot, y, is_tall, numbers, out};
        snprintf(text, sizeof text, "%d", robot);
        svg_text(out, (Vec2){axes.box.left - 7, y + 4}, "font-size=\"11\" " ANCHOR_END, text);
        (is_detailed(range) ? draw_cycles : draw_density)(&lane);
        draw_highlights(&lane);
    }
    free(numbers);
}

void timeline_add_legend(EventRange range, Legend *legend) {
    Text *out = &legend->canvas->body;
    if (is_detailed(range)) {
        svg_marker(out, legend_add(legend, "look"), SHAPE_CIRCLE, PAPER, FAINT_INK);
        legend_add_swatch(legend, FAINT_INK, 10, "compute to stop, moving");
        legend_add_swatch(legend, PAPER, 10, "staying");
    } else {
        legend_add_swatch(legend, FAINT_INK, 10, "share of events spent moving");
    }
    uint8_t highlights = history_summarize(range.history, range.first, range.last + 1).highlights;
    for (size_t kind = 0; kind < COUNT_OF(HIGHLIGHTS); kind++) {
        if (highlights & HIGHLIGHTS[kind].bit) {
            svg_marker(out, legend_add(legend, HIGHLIGHTS[kind].name), HIGHLIGHTS[kind].shape, HIGHLIGHTS[kind].fill,
                       INK);
        }
    }
    int *numbers = range_number_moves(range);
    if (numbers && lane_height(range) > 30) {
        bool is_async = timing_is_asynchronous(range.history->scenario->timing);
        Vec2 at = legend_add(legend, is_async ? "move's number, state" : "order of moves, state");
        svg_text(out, (Vec2){at.x, at.y + 4}, "font-size=\"10\" " ANCHOR_MIDDLE, "1 A");
    }
    free(numbers);
}
