// The timeline panel of a trace that has times. A lane has the robot's cycles on a line, and its messages below that:
// an activation runs down to the robot's process, and an answer runs back up. If there are too many spans to draw each,
// a lane shows shares of time in columns, so that the figure's size does not depend on the trace's length.
#include "view/plot/timed_timeline.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_LANES = 16, COLUMNS = 230, MAX_SPANS_IN_LANE = 400, MAX_SPANS = 2400, MARK_SPACING = 9, MAX_LABELS = 8 };

#define LOSS_INK "#d55e00"
#define TO_ROBOT_INK "#444444"
#define FROM_ROBOT_INK "#009e73"
#define FAULT_OPACITY "opacity=\"0.3\""

static const char *fault_color(FaultKind kind) {
    static const char *const colors[FAULT_KIND_COUNT] = {
        [FAULT_KILL] = "#d55e00",    [FAULT_PAUSE] = "#f0c800",     [FAULT_PARTITION] = "#cc79a7",
        [FAULT_DROP] = "#e69f00",    [FAULT_DUPLICATE] = "#8a5a2b", [FAULT_TRUNCATE] = "#a6b800",
        [FAULT_DELAY] = "#56b4e9",   [FAULT_CRASH] = "#555555",     [FAULT_BYZANTINE] = "#6f5bd0",
        [FAULT_COMPASS] = "#009e73", [FAULT_SENSOR] = "#19d3d3",    [FAULT_DISPLACE] = "#0072b2",
        [FAULT_OUTAGE] = "#b00020"};
    return colors[kind] ? colors[kind] : FAINT_INK;
}

// One robot's spans, summed up by column.
typedef struct {
    size_t span_count;
    double moving[COLUMNS], in_flight[2][COLUMNS]; // shares of the column's time; the latter by LinkDirection
    bool has_loss[COLUMNS], has_resend[COLUMNS], has_fault[FAULT_KIND_COUNT][COLUMNS];
    uint8_t highlights[COLUMNS];
    Vec2 labels[MAX_LABELS]; // from which x to which each fault's label reaches
    int label_count;
} Lane;

typedef struct {
    EventRange range;
    double from_ms, to_ms;
    int lane_count;
    Lane lanes[MAX_LANES];
    bool is_detailed;

    // What the legend must explain.
    bool has_flight[2], has_loss, has_resend, has_duplicate, has_fault[FAULT_KIND_COUNT];
    uint8_t highlights;

    Axes axes;
    SpanKind layer; // the kind that is being drawn
    Text *out;
} Timeline;

static int lanes_of(EventRange range) {
    int robots = range.history->scenario->robot_count;
    return robots < MAX_LANES ? robots : MAX_LANES;
}

static bool is_tall(EventRange range) {
    return lanes_of(range) <= 4;
}

static double lane_height(EventRange range) {
    return is_tall(range) ? 66 : 44;
}

double timed_timeline_height(EventRange range) {
    return lanes_of(range) * lane_height(range) - axes_box((Box){0}).height;
}

static double lane_top(const Timeline *timeline, int robot) {
    return timeline->axes.box.top + robot * lane_height(timeline->range);
}

// The height of the robot's cycles.
static double cycle_y(const Timeline *timeline, int robot) {
    return lane_top(timeline, robot) + (is_tall(timeline->range) ? 30 : 24);
}

// How far below the cycles the messages reach.
static double link_depth(const Timeline *timeline) {
    return is_tall(timeline->range) ? 28 : 16;
}

static double clamp_time(const Timeline *timeline, double t_ms) {
    return fmin(fmax(t_ms, timeline->from_ms), timeline->to_ms);
}

static double x_of(const Timeline *timeline, double t_ms) {
    return axes_x(&timeline->axes, clamp_time(timeline, t_ms) / range_time_unit_ms(timeline->range));
}

// Returns the time as a number of columns from the left.
static double in_columns(const Timeline *timeline, double t_ms) {
    double length_ms = timeline->to_ms - timeline->from_ms;
    return length_ms > 0 ? (clamp_time(timeline, t_ms) - timeline->from_ms) / length_ms * COLUMNS : 0;
}

static int column_of(const Timeline *timeline, double t_ms) {
    return (int)fmin(in_columns(timeline, t_ms), COLUMNS - 1);
}

static double column_x(const Timeline *timeline, double column) {
    return x_of(timeline, timeline->from_ms + (timeline->to_ms - timeline->from_ms) * column / COLUMNS);
}

static void search(Timeline *timeline, void (*visit)(void *context, const Span *span)) {
    history_search_spans(timeline->range.history, timeline->from_ms, timeline->to_ms, visit, timeline);
}

static bool is_in_lane(const Span *span, int robot) {
    return span->robot == robot || span->robot == EVERY_ROBOT;
}

static void add_shares(const Timeline *timeline, const Span *span, double *shares) {
    double from = in_columns(timeline, span->from_ms);
    double to = in_columns(timeline, span->to_ms);
    for (int column = (int)from; column < COLUMNS && column < to; column++) {
        shares[column] += fmin(to, column + 1) - fmax(from, column);
    }
}

static void count_in_lane(Timeline *timeline, const Span *span, Lane *lane) {
    lane->span_count++;
    if (span->kind == SPAN_MOVE) {
        add_shares(timeline, span, lane->moving);
    } else if (span->kind == SPAN_RESEND) {
        timeline->has_resend = lane->has_resend[column_of(timeline, span->from_ms)] = true;
    } else if (span->kind == SPAN_MESSAGE) {
        add_shares(timeline, span, lane->in_flight[span->direction]);
        timeline->has_flight[span->direction] = true;
        timeline->has_duplicate |= span->is_duplicated;
        if (span->is_lost && span->to_ms <= timeline->to_ms) {
            timeline->has_loss = lane->has_loss[column_of(timeline, span->to_ms)] = true;
        }
    } else if (span->kind == SPAN_FAULT) {
        timeline->has_fault[span->fault] = true;
        for (int column = column_of(timeline, span->from_ms); column <= column_of(timeline, span->to_ms); column++) {
            lane->has_fault[span->fault][column] = true;
        }
    }
}

static void count_span(void *context, const Span *span) {
    Timeline *timeline = context;
    for (int robot = 0; robot < timeline->lane_count; robot++) {
        if (is_in_lane(span, robot)) {
            count_in_lane(timeline, span, &timeline->lanes[robot]);
        }
    }
}

// Sums up the range. The caller frees the result.
static Timeline *timeline_new(EventRange range, Text *out) {
    Timeline *timeline = allocate(1, sizeof(Timeline));
    timeline->range = range;
    timeline->from_ms = history_entry(range.history, range.first)->t_ms;
    timeline->to_ms = history_entry(range.history, range.last)->t_ms;
    timeline->lane_count = lanes_of(range);
    timeline->out = out;
    search(timeline, count_span);
    size_t total = 0;
    timeline->is_detailed = true;
    for (const Lane *lane = timeline->lanes; lane < timeline->lanes + timeline->lane_count; lane++) {
        total += lane->span_count;
        timeline->is_detailed &= lane->span_count <= MAX_SPANS_IN_LANE && total <= MAX_SPANS;
    }
    for (size_t i = range.first; i <= range.last; i++) {
        uint8_t highlights = history_effect(range.history, i)->highlights & (uint8_t)~HIGHLIGHT_FAULT;
        const TraceEntry *entry = history_entry(range.history, i);
        if (highlights && entry->robot < timeline->lane_count) {
            timeline->lanes[entry->robot].highlights[column_of(timeline, entry->t_ms)] |= highlights;
            timeline->highlights |= highlights;
        }
    }
    return timeline;
}

// Shades the lane. The label is left out where it does not fit, or would cover another.
static void draw_fault(Timeline *timeline, int robot, FaultKind kind, const char *label, double left, double right) {
    Lane *lane = &timeline->lanes[robot];
    double top = lane_top(timeline, robot);
    svg_rect(timeline->out, (Vec2){left, top + 1}, (Vec2){fmax(right - left, 2), lane_height(timeline->range) - 2},
             fault_color(kind), FAULT_OPACITY);
    double width = svg_text_width(label) * 9 / FONT_SIZE + 5;
    for (int pass = 0; pass < lane->label_count; pass++) {
        for (const Vec2 *other = lane->labels; other < lane->labels + lane->label_count; other++) {
            left = left < other->y && left + width > other->x ? other->y : left;
        }
    }
    if (left + width <= right && lane->label_count < MAX_LABELS) {
        lane->labels[lane->label_count++] = (Vec2){left, left + width};
        svg_text(timeline->out, (Vec2){left + 3, top + 10}, "font-size=\"9\"", label);
    }
}

static void draw_loss(Text *out, Vec2 at) {
    svg_path_begin(out, (Pen){LOSS_INK, "none", SHAPE_NONE}, 1.6);
    svg_point(out, 'M', at);
    text_add(out, "m-3-3 6 6m0-6-6 6");
    svg_path_end(out);
}

static void draw_resend(Text *out, Vec2 at) {
    svg_marker(out, at, SHAPE_TRIANGLE, INK, PAPER);
}

static Pen message_pen(LinkDirection direction) {
    return direction == TO_ROBOT ? (Pen){TO_ROBOT_INK, "none", SHAPE_NONE} : (Pen){FROM_ROBOT_INK, "3 1.5", SHAPE_NONE};
}

static void draw_flight(Text *out, LinkDirection direction, bool is_duplicated, Vec2 from, Vec2 to) {
    svg_path_begin(out, message_pen(direction), is_duplicated ? 2.6 : 1.1);
    svg_point(out, 'M', from);
    svg_point(out, 'L', to);
    svg_path_end(out);
}

// A lost message gets only part of the way.
static void draw_message(const Timeline *timeline, const Span *span) {
    double y = cycle_y(timeline, span->robot);
    double depth = link_depth(timeline);
    double start = span->direction == TO_ROBOT ? y : y + depth;
    double rise = (span->direction == TO_ROBOT ? depth : -depth) * (!span->is_lost                ? 1
                                                                    : span->direction == TO_ROBOT ? 0.7
                                                                                                  : 0.4);
    double length_ms = span->to_ms - span->from_ms;
    double first = length_ms > 0 ? (clamp_time(timeline, span->from_ms) - span->from_ms) / length_ms : 0;
    double last = length_ms > 0 ? (clamp_time(timeline, span->to_ms) - span->from_ms) / length_ms : 1;
    Vec2 end = {x_of(timeline, span->to_ms), start + rise * last};
    draw_flight(timeline->out, (LinkDirection)span->direction, span->is_duplicated,
                (Vec2){x_of(timeline, span->from_ms), start + rise * first}, end);
    if (span->is_lost && span->to_ms <= timeline->to_ms) {
        draw_loss(timeline->out, end);
    }
}

static void draw_in_lane(Timeline *timeline, const Span *span, int robot) {
    const char *color = pen_number(robot).color;
    Vec2 from = {x_of(timeline, span->from_ms), cycle_y(timeline, robot)};
    Vec2 to = {x_of(timeline, span->to_ms), from.y};
    char text[64];
    if (span->kind == SPAN_FAULT) {
        bool is_one_way = span->direction != BOTH_DIRECTIONS;
        snprintf(text, sizeof text, "%s%s%s", FAULT_NAMES[span->fault], is_one_way ? " " : "",
                 is_one_way ? LINK_DIRECTION_NAMES[span->direction] : "");
        draw_fault(timeline, robot, (FaultKind)span->fault, text, from.x, to.x);
    } else if (span->kind == SPAN_MESSAGE) {
        draw_message(timeline, span);
    } else if (span->kind == SPAN_RESEND) {
        draw_resend(timeline->out, from);
    } else if (span->kind == SPAN_WAIT) {
        svg_line(timeline->out, from, to, color, 1.2);
        if (span->from_ms >= timeline->from_ms) {
            svg_marker(timeline->out, from, SHAPE_CIRCLE, PAPER, color);
        }
    } else {
        snprintf(text, sizeof text, "stroke=\"%s\"", color);
        svg_rect(timeline->out, (Vec2){from.x, from.y - 5}, (Vec2){fmax(to.x - from.x, 0.5), 10},
                 span->kind == SPAN_STAY ? PAPER : color, text);
    }
}

static void draw_span(void *context, const Span *span) {
    Timeline *timeline = context;
    for (int robot = 0; robot < timeline->lane_count && span->kind == timeline->layer; robot++) {
        if (is_in_lane(span, robot)) {
            draw_in_lane(timeline, span, robot);
        }
    }
}

static void draw_spans(Timeline *timeline) {
    static const SpanKind layers[] = {SPAN_FAULT, SPAN_MESSAGE, SPAN_STAY, SPAN_MOVE, SPAN_WAIT, SPAN_RESEND};
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        timeline->layer = layers[i];
        search(timeline, draw_span);
    }
}

// Draws the shares as one outline of steps, which rise from `base` by up to `tallest`.
static void draw_shares(const Timeline *timeline, const double *shares, const char *color, double base,
                        double tallest) {
    text_printf(timeline->out, "<path fill=\"%s\" d=\"", color);
    svg_point(timeline->out, 'M', (Vec2){column_x(timeline, 0), base});
    double previous = 0;
    for (int column = 0; column <= COLUMNS; column++) {
        double share = column < COLUMNS ? fmin(shares[column], 1) : 0;
        double height = share > 0 ? fmax(round(share * tallest * 2) / 2, 0.5) : 0;
        if (height != previous) {
            text_printf(timeline->out, "H%.1fV%.1f", column_x(timeline, column), base - height);
        }
        previous = height;
    }
    text_add(timeline->out, "z");
    svg_path_end(timeline->out);
}

static void draw_marks(const Timeline *timeline, const bool *is_marked, double y, void (*draw)(Text *out, Vec2 at)) {
    double last_x = -INFINITY;
    for (int column = 0; column < COLUMNS; column++) {
        if (is_marked[column] && column_x(timeline, column + 0.5) >= last_x + MARK_SPACING) {
            last_x = column_x(timeline, column + 0.5);
            draw(timeline->out, (Vec2){last_x, y});
        }
    }
}

static void draw_columns(Timeline *timeline, int robot) {
    const Lane *lane = &timeline->lanes[robot];
    for (FaultKind kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        for (int first = 0, column = 0; column <= COLUMNS; column++) {
            if (column < COLUMNS && lane->has_fault[kind][column]) {
                continue;
            }
            if (first < column) {
                draw_fault(timeline, robot, kind, FAULT_NAMES[kind], column_x(timeline, first),
                           column_x(timeline, column));
            }
            first = column + 1;
        }
    }
    double y = cycle_y(timeline, robot);
    double row = link_depth(timeline) / 2 - 2;
    draw_shares(timeline, lane->moving, pen_number(robot).color, y + 3, 9);
    draw_shares(timeline, lane->in_flight[TO_ROBOT], TO_ROBOT_INK, y + 4 + row, row);
    draw_shares(timeline, lane->in_flight[FROM_ROBOT], FROM_ROBOT_INK, y + 5 + 2 * row, row);
    draw_marks(timeline, lane->has_resend, y - 1, draw_resend);
    draw_marks(timeline, lane->has_loss, y + 4 + row, draw_loss);
}

static void draw_mid_move_look(Text *out, Vec2 at) {
    svg_marker(out, at, SHAPE_WEDGE, PAPER, INK);
}

static void draw_pseudo_gathering(Text *out, Vec2 at) {
    svg_marker(out, at, SHAPE_DIAMOND, INK, INK);
}

static const struct {
    uint8_t bit;
    void (*draw)(Text *out, Vec2 at);
    const char *name;
} HIGHLIGHTS[] = {{HIGHLIGHT_MID_MOVE_LOOK, draw_mid_move_look, "mid-move look"},
                  {HIGHLIGHT_PSEUDO_GATHERING, draw_pseudo_gathering, "pseudo-gathering"}};

// Most looks of a long timed run catch some robot in mid-move, so the marks would say nothing.
static uint8_t shown_highlights(const Timeline *timeline) {
    return timeline->highlights & (timeline->is_detailed ? UINT8_MAX : HIGHLIGHT_PSEUDO_GATHERING);
}

static void draw_highlights(const Timeline *timeline, int robot) {
    for (size_t kind = 0; kind < COUNT_OF(HIGHLIGHTS); kind++) {
        bool is_marked[COLUMNS];
        for (int column = 0; column < COLUMNS; column++) {
            is_marked[column] =
                timeline->lanes[robot].highlights[column] & shown_highlights(timeline) & HIGHLIGHTS[kind].bit;
        }
        draw_marks(timeline, is_marked, cycle_y(timeline, robot) - 10, HIGHLIGHTS[kind].draw);
    }
}

void timed_timeline_draw(EventRange range, Box panel, Text *out) {
    Timeline *timeline = timeline_new(range, out);
    timeline->axes = (Axes){.box = axes_box(panel), .y = {0, 1, SCALE_NONE, "robot"}};
    Box box = timeline->axes.box;
    int robots = range.history->scenario->robot_count;
    char text[64];
    snprintf(text, sizeof text, "Timeline of the first %d robots of %d", timeline->lane_count, robots);
    range_draw_axes(range, &timeline->axes, timeline->lane_count < robots ? text : "Timeline", out);
    if (timeline->is_detailed) {
        draw_spans(timeline);
    }
    for (int robot = 0; robot < timeline->lane_count; robot++) {
        double top = lane_top(timeline, robot);
        snprintf(text, sizeof text, "%d", robot);
        svg_text(out, (Vec2){box.left - 7, cycle_y(timeline, robot) + 4}, "font-size=\"11\" " ANCHOR_END, text);
        if (robot > 0) {
            svg_line(out, (Vec2){box.left, top}, (Vec2){box.left + box.width, top}, GRID_INK, 0.7);
        }
        if (!timeline->is_detailed) {
            draw_columns(timeline, robot);
        }
        draw_highlights(timeline, robot);
    }
    free(timeline);
}

static void explain_flight(Legend *legend, LinkDirection direction, bool is_duplicated, const char *label) {
    Vec2 at = legend_add(legend, label);
    double rise = direction == TO_ROBOT ? 5 : -5;
    draw_flight(&legend->canvas->body, direction, is_duplicated, (Vec2){at.x - 9, at.y - rise},
                (Vec2){at.x + 9, at.y + rise});
}

static void explain_messages(const Timeline *timeline, Legend *legend) {
    static const char *const each[] = {"message to the robot", "message from the robot"};
    static const char *const shares[] = {"share: message to the robot", "share: message from the robot"};
    for (LinkDirection way = TO_ROBOT; way < BOTH_DIRECTIONS; way++) {
        if (timeline->has_flight[way] && timeline->is_detailed) {
            explain_flight(legend, way, false, each[way]);
        } else if (timeline->has_flight[way]) {
            legend_add_swatch(legend, message_pen(way).color, 6, shares[way]);
        }
    }
    if (timeline->has_duplicate && timeline->is_detailed) {
        explain_flight(legend, TO_ROBOT, true, "duplicated");
    }
    if (timeline->has_loss) {
        draw_loss(timeline->out, legend_add(legend, "lost"));
    }
    if (timeline->has_resend) {
        draw_resend(timeline->out, legend_add(legend, "sent again"));
    }
}

void timed_timeline_add_legend(EventRange range, Legend *legend) {
    Text *out = &legend->canvas->body;
    Timeline *timeline = timeline_new(range, out);
    if (timeline->is_detailed) {
        svg_marker(out, legend_add(legend, "look"), SHAPE_CIRCLE, PAPER, FAINT_INK);
        legend_add_swatch(legend, FAINT_INK, 10, "compute to stop, moving");
        legend_add_swatch(legend, PAPER, 10, "staying");
    } else {
        legend_add_swatch(legend, pen_number(0).color, 10, "share of time spent moving");
    }
    for (size_t kind = 0; kind < COUNT_OF(HIGHLIGHTS); kind++) {
        if (shown_highlights(timeline) & HIGHLIGHTS[kind].bit) {
            HIGHLIGHTS[kind].draw(out, legend_add(legend, HIGHLIGHTS[kind].name));
        }
    }
    explain_messages(timeline, legend);
    for (FaultKind kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        if (timeline->has_fault[kind]) {
            char label[32];
            snprintf(label, sizeof label, "fault: %s", FAULT_NAMES[kind]);
            Vec2 at = legend_add(legend, label);
            svg_rect(out, (Vec2){at.x - 10, at.y - 6}, (Vec2){20, 12}, fault_color(kind), FAULT_OPACITY);
        }
    }
    free(timeline);
}
