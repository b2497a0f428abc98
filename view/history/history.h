// A trace prepared for drawing: what each event did, and the world at any event. A history can be loaded a little at a
// time, and while its trace is still being written.
#ifndef ASKEW_VIEW_HISTORY_HISTORY_H
#define ASKEW_VIEW_HISTORY_HISTORY_H

#include "base/memory.h"
#include "runtime/files/trace_reader.h"
#include "runtime/link/oracle_choice.h"
#include "view/history/checkpoints.h"
#include "view/history/effects.h"
#include "view/history/mapped_array.h"
#include "view/history/sectors.h"
#include "view/history/spans.h"

// Effects are summarised, and the use of memory is tracked, in blocks of this many entries.
enum { HISTORY_BLOCK = 1024 };

// The arrays that grow with the trace. If they are mapped to files, only the recently used blocks stay in memory.
typedef struct {
    MappedArray entries, answers, effects;
    size_t block;    // the most recently used
    int blocks_used; // changes of block since the pages were last released
} HistoryArrays;

// Must not be moved in memory.
typedef struct {
    char *path;
    TraceReader reader;
    const Scenario *scenario; // the reader's
    Recording recording;
    Effect *effects;       // read them with history_effect
    size_t count;          // the number of entries that have been played and can be drawn
    EffectSummary *blocks; // one for each complete block of those entries
    size_t block_count;
    HistoryArrays *arrays;
    const char *folder; // for the arrays' files, or NULL
    Error problem;      // why the rest of the file cannot be drawn, or ""
    bool cannot_read, cannot_play, is_out_of_space;

    bool has_times;
    Spans spans;            // only if it has times
    RunTimes verdict_times; // the counts and the lag in the verdict line

    size_t loop_start;  // the first entry of the pass that closed, or 0
    Wide loop_multiple; // the factor by which one pass scales the gap, or 0 if a missing answer hides it

    Oracle oracle;
    Controller controller;
    bool trusts_oracle; // the oracle's answers have matched those in the trace
    int answers_compared;
    Sectors sectors;

    Playback latest;   // after the last entry that has been played
    Point *positions;  // the robots' positions before the event that is being played
    Summary counted;   // the world's counters before that event
    size_t step_start; // the first entry of the step that is being played
    bool gap_is_stale; // a robot has moved in this round
    Checkpoints checkpoints;
} History;

// `command` is the controller that wrote the trace, or NULL. `cancel` ends the waits for that controller. Both must
// outlive the history. A failure is bad input.
bool history_open(History *history, const char *path, const char *command, const CancelToken *cancel, Error *error);
void history_close(History *history);
// Call it before loading. It keeps the history's memory under about 30 MB by using temporary files in the folder. The
// string is borrowed.
void history_bound_memory(History *history, const char *folder);
// Removes the mapped arrays' pages from memory. They are read back when needed.
void history_release_pages(const History *history);
// Returns roughly how much memory the history uses after history_release_pages.
size_t history_bytes(const History *history);

// Loads events for a few milliseconds. Returns true if it has reached the current end of the file, or cannot go on.
bool history_load(History *history);
// Loads all the events in the file, and shows the progress. Returns false if it was cancelled.
bool history_load_all(History *history, const CancelToken *cancel);

// Sets `playback` to the moment after the step that produced this entry. The caller frees it with playback_free.
void history_seek(History *history, size_t index, Playback *playback);
// Like playback_step, but uses less memory.
bool history_step(Playback *playback, Error *error);

// Both are valid until the history next loads.
const TraceEntry *history_entry(const History *history, size_t index);
const Effect *history_effect(const History *history, size_t index);
// Summarises the entries from `first` up to, but not including, `end`. It reads at most two partial blocks of effects,
// and one summary for each complete block.
EffectSummary history_summarize(const History *history, size_t first, size_t end);

// The next four are for a trace that has times.
// Returns the time of the last entry that can be drawn.
double history_elapsed_ms(const History *history);
// Returns the last entry from `first` on whose time is at most `t_ms`, or else `first`. It is quick if that is near.
size_t history_entry_at_time(const History *history, size_t first, double t_ms);
// Visits the spans that overlap these times, in no particular order.
void history_search_spans(const History *history, double from_ms, double to_ms,
                          void (*visit)(void *context, const Span *span), void *context);
// Returns the times of the run's summary. The counts and the lag are 0 until the trace has a verdict.
RunTimes history_times(const History *history);

// Returns OUTCOME_OPEN if the trace has no verdict so far.
Outcome history_outcome(const History *history);
// Such as "refuted: the loop closes".
const char *history_verdict_in_words(const History *history);
// For a trace that will not grow: writes a warning if it is incomplete or damaged, and otherwise nothing.
void history_write_notice(const History *history, Text *out);

#endif
