// Queries about the entries that a history has loaded.
#include "view/history/history.h"

#include "scheduler/model/sight.h"

#include <assert.h>

// Including the pages that the system maps around each block, this is under 10 MB.
enum { MAX_BLOCKS_IN_MEMORY = 32 };

void history_release_pages(const History *history) {
    mapped_array_release_pages(&history->arrays->entries);
    mapped_array_release_pages(&history->arrays->answers);
    mapped_array_release_pages(&history->arrays->effects);
    mapped_array_release_pages(&history->spans.finished.array);
    history->arrays->blocks_used = 0;
}

static size_t heap_bytes(const MappedArray *array) {
    return array->is_mapped ? 0 : array->bytes;
}

size_t history_bytes(const History *history) {
    const HistoryArrays *arrays = history->arrays;
    const AdversarySpec *script = &history->scenario->adversary;
    return heap_bytes(&arrays->entries) + heap_bytes(&arrays->answers) + heap_bytes(&arrays->effects) +
           heap_bytes(&history->spans.finished.array) + history->checkpoints.bytes +
           world_bytes(&history->latest.world) + script_length(script) * sizeof *script->order;
}

static void track_block_use(const History *history, size_t index) {
    HistoryArrays *arrays = history->arrays;
    if (index / HISTORY_BLOCK != arrays->block) {
        arrays->block = index / HISTORY_BLOCK;
        if (++arrays->blocks_used > MAX_BLOCKS_IN_MEMORY) {
            history_release_pages(history);
        }
    }
}

const TraceEntry *history_entry(const History *history, size_t index) {
    assert(index < history->recording.count);
    track_block_use(history, index);
    return &history->recording.entries[index];
}

const Effect *history_effect(const History *history, size_t index) {
    assert(index < history->recording.count);
    track_block_use(history, index);
    return &history->effects[index];
}

EffectSummary history_summarize(const History *history, size_t first, size_t end) {
    assert(first <= end && end <= history->count);
    EffectSummary span = EMPTY_EFFECT_SUMMARY;
    for (size_t i = first; i < end;) {
        size_t block = i / HISTORY_BLOCK;
        bool is_whole = i % HISTORY_BLOCK == 0 && i + HISTORY_BLOCK <= end && block < history->block_count;
        span = effect_summary_join(span,
                                   is_whole ? history->blocks[block] : effect_summary_of(history_effect(history, i)));
        i += is_whole ? HISTORY_BLOCK : 1;
    }
    return span;
}

// The model keeps the snapshot of each unanswered look, which takes quadratic memory when all robots have looked. A
// playback does not need the snapshots. Either it already knows the answer, or it will rewind to the look when the
// answer is read.
bool history_step(Playback *playback, Error *error) {
    World *world = &playback->world;
    int previous_robot = world->observation.robot;
    size_t look = playback->latest_look;
    bool played = playback_step(playback, error);
    if (world->observation.robot == previous_robot || !world->robots[previous_robot].saved_observation) {
        return played;
    }
    const Move *answer = recording_answer(playback->recording, look);
    if (answer) {
        world_expect_answer(world, previous_robot, answer);
    } else {
        observation_discard_saved(world, &world->robots[previous_robot]);
    }
    return played;
}

void history_seek(History *history, size_t index, Playback *playback) {
    assert(index < history->recording.count);
    checkpoints_resume(&history->checkpoints, &history->recording, index, playback, (PlaybackHooks){0});
    Error ignored;
    while (playback->played <= index && history_step(playback, &ignored)) {
        track_block_use(history, playback->played);
    }
}

double history_elapsed_ms(const History *history) {
    return history_entry(history, history->count - 1)->t_ms;
}

// The stride doubles until it overshoots, and then halves.
size_t history_entry_at_time(const History *history, size_t first, double t_ms) {
    assert(history->has_times && first < history->count);
    bool has_overshot = false;
    for (size_t stride = 1; stride > 0; stride = has_overshot ? stride / 2 : stride * 2) {
        if (first + stride < history->count && history_entry(history, first + stride)->t_ms <= t_ms) {
            first += stride;
        } else {
            has_overshot = true;
        }
    }
    return first;
}

void history_search_spans(const History *history, double from_ms, double to_ms,
                          void (*visit)(void *context, const Span *span), void *context) {
    assert(history->has_times);
    spans_search(&history->spans, &(SpanSearch){from_ms, to_ms, history->count, visit, context});
}

RunTimes history_times(const History *history) {
    RunTimes times = history->latest.world.summary.times;
    times.elapsed_ms = history_elapsed_ms(history);
    times.counts = history->verdict_times.counts;
    times.lag_ms = history->verdict_times.lag_ms;
    return times;
}

Outcome history_outcome(const History *history) {
    const TraceEntry *last = history_entry(history, history->count - 1);
    return last->kind == EVENT_VERDICT ? (Outcome)last->detail : OUTCOME_OPEN;
}

const char *history_verdict_in_words(const History *history) {
    static const char *const words[OUTCOME_COUNT] = {[OUTCOME_OPEN] = "no verdict",
                                                     [OUTCOME_DEADLOCK] = "refuted: deadlock",
                                                     [OUTCOME_CYCLE] = "refuted: the loop closes",
                                                     [OUTCOME_BUDGET] = "undecided: out of cycles",
                                                     [OUTCOME_TIME_LIMIT] = "undecided: out of time",
                                                     [OUTCOME_DISCONNECTED] = "refuted: disconnected",
                                                     [OUTCOME_COLLISION] = "refuted: collision",
                                                     [OUTCOME_JUDGED] = "refuted by the judge",
                                                     [OUTCOME_PRECISION] = "undecided: precision"};
    Outcome outcome = history_outcome(history);
    return words[outcome] ? words[outcome] : OUTCOMES[outcome].verdict;
}

void history_write_notice(const History *history, Text *out) {
    if (history->is_out_of_space) {
        text_printf(out, "The trace is drawn only up to event %zu: %s", history->count - 1, history->problem.text);
    } else if (history->problem.text[0]) {
        text_printf(out, "The trace is damaged, and drawn only up to event %zu: %s", history->count - 1,
                    history->problem.text);
    } else if (history_outcome(history) == OUTCOME_OPEN) {
        text_printf(out, "The trace is cut off after event %zu and has no verdict. It is drawn as far as it goes.",
                    history->count - 1);
    }
}
