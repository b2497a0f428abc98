#include "view/web/outline.h"

#include "base/json_writer.h"
#include "runtime/files/scenario_setup.h"
#include "view/history/gap.h"
#include "view/web/times.h"
#include "view/web/wide_json.h"

enum { MAX_SLICES = 600, MIN_BLOCKS_TO_ALIGN = 32 };

static void add_power(Text *out, float power) {
    text_printf(json_item(out), isfinite(power) ? "%.3f" : "null", (double)power);
}

static void write_slice(EffectSummary span, Text *out) {
    json_open_array(json_item(out));
    add_power(out, span.low);
    add_power(out, span.high);
    json_write_int(json_item(out), span.highlights);
    json_close_array(out);
}

// The slices are equal in time. Each starts with the gap that the one before it left, since it may have no event.
static void write_time_slices(const History *history, size_t unit, Text *out) {
    double elapsed_ms = history_elapsed_ms(history);
    for (size_t slice = 0, first = 0; slice < MAX_SLICES; slice++) {
        size_t before = first - (first > 0);
        double end_ms = slice + 1 < MAX_SLICES ? elapsed_ms * (double)(slice + 1) / MAX_SLICES : elapsed_ms;
        size_t end = (history_entry_at_time(history, before, end_ms) + 1) / unit * unit;
        EffectSummary start = effect_summary_of(history_effect(history, before));
        start.highlights = 0;
        write_slice(effect_summary_join(start, history_summarize(history, first, end)), out);
        first = end;
    }
}

// For each slice of the run, writes log10 of its smallest and largest gap, with null for a gap of 0, and its
// highlights. The page asks repeatedly while a trace loads, so a long trace is then sliced at whole blocks, whose
// summaries are already known.
static void write_slices(const History *history, bool is_loading, Text *out) {
    size_t unit = is_loading && history->count > MIN_BLOCKS_TO_ALIGN * (size_t)HISTORY_BLOCK ? HISTORY_BLOCK : 1;
    size_t units = history->count / unit;
    size_t slices = units < MAX_SLICES ? units : MAX_SLICES;
    json_open_array(json_key(out, "slices"));
    if (history->has_times) {
        write_time_slices(history, unit, out);
    } else {
        for (size_t slice = 0; slice < slices; slice++) {
            write_slice(history_summarize(history, slice * units / slices * unit, (slice + 1) * units / slices * unit),
                        out);
        }
    }
    json_close_array(out);
}

static void write_setting(const Scenario *scenario, Text *out) {
    Text words = {0};
    scenario_describe(scenario, &words);
    json_add_string(out, "setting", words.data);
    text_free(&words);
    if (scenario->name[0]) {
        json_add_string(out, "name", scenario->name);
    }
    json_add_string(out, "adversary", ADVERSARY_NAMES[scenario->adversary.kind]);
    json_add_string(out, "compass", COMPASS_NAMES[scenario->compass]);
    json_add_string(out, "clock", CLOCK_NAMES[scenario->clock]);
    json_add_number(out, "phi", scenario->phi);
    json_add_number(out, "colors", scenario->colors);
    json_add_number(out, "robots", scenario->robot_count);
    if (scenario->goal == GOAL_PATTERN) {
        json_write_points(json_key(out, "pattern"), scenario->pattern, scenario->robot_count);
    }
}

void outline_write(History *history, bool is_loading, Text *out) {
    const Summary *summary = &history->latest.world.summary;
    json_open_object(out);
    json_add_int(out, "events", (int64_t)history->count);
    json_add_bool(out, "loading", is_loading);
    json_add_int(out, "cycles", summary->cycles);
    json_add_int(out, "mid_move_looks", summary->mid_move_looks);
    json_add_int(out, "pseudo_gatherings", summary->pseudo_gatherings);
    json_add_int(out, "rounds", summary->rounds);
    json_add_int(out, "near_misses", summary->near_misses);
    write_setting(history->scenario, out);
    if (history->has_times) {
        times_write_totals(history, out);
    }
    if (history_outcome(history) != OUTCOME_OPEN) {
        json_add_string(out, "verdict", OUTCOMES[history_outcome(history)].verdict);
        json_add_string(out, "verdict_text", history_verdict_in_words(history));
        json_add_string(out, "meaning", OUTCOMES[history_outcome(history)].meaning);
        json_add_number(out, "tolerance", history_outcome(history) == OUTCOME_REACHED ? summary->tolerance : 0);
    }
    Text words = {0};
    history_write_notice(history, &words);
    json_add_string(out, "notice", text_string(&words));
    if (history->loop_start) {
        json_open_object(json_key(out, "loop"));
        json_add_int(out, "start", (int64_t)history->loop_start);
        if (history->loop_multiple.value > 0) {
            add_size_member(out, "multiple", history->loop_multiple);
        }
        json_close_object(out);
    }
    text_free(&words);
    write_slices(history, is_loading, out);
    json_close_object(out);
}

static void write_event(const History *history, size_t event, Text *out) {
    const TraceEntry *entry = history_entry(history, event);
    const Move *answer = recording_answer(&history->recording, event);
    json_open_object(out);
    json_add_string(out, "kind", EVENT_NAMES[entry->kind]);
    json_add_int(out, "marks", history_effect(history, event)->highlights);
    if (history->has_times) {
        json_add_number(out, "t_ms", entry->t_ms);
    }
    bool changes_faults = event_changes_faults((EventKind)entry->kind);
    int robot = changes_faults ? history->recording.injected[entry->item].robot : entry->robot;
    if (entry->kind != EVENT_START && entry->kind != EVENT_VERDICT && robot != EVERY_ROBOT) {
        json_add_int(out, "robot", robot);
    }
    if (entry->kind == EVENT_RETURN) {
        json_add_number(out, "ms", entry->amount);
    } else if (entry->kind == EVENT_FAULT || changes_faults) {
        json_add_string(out, "fault", FAULT_NAMES[entry->detail]);
        if (history->has_times && entry->kind == EVENT_FAULT && entry->amount > 0) {
            json_add_number(out, "ms", entry->amount);
        }
        if (history->has_times && entry->kind == EVENT_FAULT && entry->direction < BOTH_DIRECTIONS) {
            json_add_string(out, "direction", LINK_DIRECTION_NAMES[entry->direction]);
        }
    } else if (entry->kind == EVENT_MOVE || entry->kind == EVENT_STOP) {
        json_add_number(out, "fraction", entry->amount);
        json_add_true_if(out, "moves", !vec_is_zero(history_effect(history, event)->shift.value));
    } else if (answer) {
        json_add_string(out, "state", answer->state);
        json_add_true_if(out, "stays", vec_is_zero(answer->target));
    }
    json_close_object(out);
}

void outline_write_events(History *history, size_t at, size_t earliest, Text *out) {
    size_t first = at > earliest + EVENTS_EACH_WAY ? at - EVENTS_EACH_WAY : earliest;
    json_add_int(out, "first_event", (int64_t)first);
    json_open_array(json_key(out, "events"));
    for (size_t i = first; i < history->count && i <= at + EVENTS_EACH_WAY; i++) {
        write_event(history, i, json_item(out));
    }
    json_close_array(out);
}

// Searches from `at` towards `end`, and returns `end` if it finds none. Whole blocks without a highlight are skipped.
static size_t nearest_highlight(const History *history, size_t at, size_t end) {
    while (at != end) {
        size_t block = at > end ? at - HISTORY_BLOCK : at + 1;
        bool skips = (at > end ? at - end : end - at) > HISTORY_BLOCK && block % HISTORY_BLOCK == 0 &&
                     !history_summarize(history, block, block + HISTORY_BLOCK).highlights;
        size_t stride = skips ? HISTORY_BLOCK : 1;
        at = at > end ? at - stride : at + stride;
        if (history_effect(history, at)->highlights) {
            break;
        }
    }
    return at;
}

void outline_write_highlights(History *history, size_t at, Text *out) {
    size_t previous = nearest_highlight(history, at, 0);
    size_t next = nearest_highlight(history, at, history->count - 1);
    json_add_int(out, "previous_mark", (int64_t)previous);
    json_add_int(out, "next_mark", (int64_t)next);
}
