#include "view/web/times.h"

#include "base/json_writer.h"

enum { MAX_LANES = 6, LANES_OF_MANY = 4, CYCLES_IN_WINDOW = 16, MAX_SCENE_SPANS = 4000 };

// Returns how much time the page's timeline shows at once. It is a power of two, so that it seldom changes while a run
// grows.
static double window_ms(const History *history) {
    double cycles_each = (double)history->latest.world.summary.cycles / history->scenario->robot_count;
    double cycle_ms = history_elapsed_ms(history) / fmax(cycles_each, 1);
    return exp2(ceil(log2(fmax(cycle_ms * CYCLES_IN_WINDOW, 1))));
}

void times_write_totals(const History *history, Text *out) {
    json_open_object(json_key(out, "times"));
    json_add_number(out, "elapsed_ms", history_elapsed_ms(history));
    json_add_number(out, "window_ms", window_ms(history));
    if (history_outcome(history) != OUTCOME_OPEN) {
        RunTimes times = history_times(history);
        run_times_write(&times, out);
        json_add_true_if(out, "lagged", times.has_lag && times.lag_ms > MAX_ACCEPTABLE_LAG_MS);
    }
    json_close_object(out);
}

typedef struct {
    const History *history;
    int lanes[MAX_LANES], lane_count;
    double known_ms;
    int span_count;
    Text *out;
} SpanWriter;

static bool has_lane(const SpanWriter *writer, int robot) {
    for (int i = 0; i < writer->lane_count; i++) {
        if (writer->lanes[i] == robot) {
            return true;
        }
    }
    return robot == EVERY_ROBOT;
}

// Microseconds are enough to draw, and keep the scene small.
static void add_time(Text *out, const char *key, double t_ms) {
    text_printf(json_key(out, key), "%.15g", round(t_ms * 1000) / 1000);
}

// Faults are written even when there are too many other spans. They have a limit of their own.
static void write_span(void *context, const Span *span) {
    SpanWriter *writer = context;
    Text *out = writer->out;
    int limit = span->kind == SPAN_FAULT ? 2 * MAX_SCENE_SPANS : MAX_SCENE_SPANS;
    if (!has_lane(writer, span->robot) || span->from_ms <= writer->known_ms || writer->span_count >= limit) {
        return;
    }
    writer->span_count++;
    json_open_object(json_item(out));
    json_add_string(out, "kind", SPAN_NAMES[span->kind]);
    if (span->robot != EVERY_ROBOT) {
        json_add_int(out, "robot", span->robot);
    }
    add_time(out, "from_ms", span->from_ms);
    if (isfinite(span->to_ms)) {
        add_time(out, "to_ms", span->to_ms);
    }
    if (span->kind == SPAN_FAULT) {
        json_add_string(out, "fault", FAULT_NAMES[span->fault]);
    }
    if (span->direction != BOTH_DIRECTIONS) {
        json_add_string(out, "direction", LINK_DIRECTION_NAMES[span->direction]);
    }
    if (span->kind == SPAN_WAIT) {
        json_add_true_if(out, "mid_move",
                         history_effect(writer->history, span->entry)->highlights & HIGHLIGHT_MID_MOVE_LOOK);
    }
    json_add_true_if(out, "lost", span->is_lost);
    json_add_true_if(out, "duplicated", span->is_duplicated);
    json_close_object(out);
}

double times_write_scene(const History *history, size_t at, int robot, double known_ms, Text *out) {
    int robots = history->scenario->robot_count;
    double t_ms = history_entry(history, at)->t_ms;
    double next_ms = history_entry(history, at + (at + 1 < history->count))->t_ms;
    double from_ms = t_ms - window_ms(history);
    double to_ms = fmin(next_ms + window_ms(history), history_elapsed_ms(history));
    SpanWriter writer = {.history = history,
                         .lane_count = robots <= MAX_LANES ? robots : LANES_OF_MANY,
                         .known_ms = known_ms >= from_ms ? known_ms : -INFINITY,
                         .out = out};
    for (int i = 0; i < writer.lane_count; i++) {
        writer.lanes[i] = i;
    }
    if (robot >= writer.lane_count) {
        writer.lanes[writer.lane_count++] = robot;
    }
    json_open_object(json_key(out, "time"));
    json_add_number(out, "t_ms", t_ms);
    json_add_number(out, "next_ms", next_ms);
    json_write_ints(json_key(out, "lanes"), writer.lanes, writer.lane_count);
    json_add_true_if(out, "continues", isfinite(writer.known_ms));
    json_open_array(json_key(out, "spans"));
    if (to_ms > writer.known_ms) {
        history_search_spans(history, fmax(from_ms, writer.known_ms), to_ms, write_span, &writer);
    }
    json_close_array(out);
    json_add_true_if(out, "is_crowded", writer.span_count >= MAX_SCENE_SPANS);
    json_close_object(out);
    return to_ms;
}
