// A trace made ready for drawing: what each event did, and the world at any of them. It can be read a little at a time,
// and while it is still being written.
#ifndef ASKEW_HISTORY_H
#define ASKEW_HISTORY_H

#include "base/memory.h"
#include "runtime/files/trace_reader.h"
#include "runtime/link/oracle_choice.h"
#include "view/history/checkpoints.h"
#include "view/history/effects.h"
#include "view/history/mapped_array.h"
#include "view/history/sectors.h"

// Entries and effects are summed up, and counted as in memory, by blocks of this many.
enum { HISTORY_BLOCK = 1024 };

// The arrays that grow with the trace. Where they are mapped, only the blocks that were used lately stay in memory.
typedef struct {
    MappedArray entries, answers, effects;
    size_t block; // the latest used
    int blocks_used;
} HistoryArrays;

// Must not be moved in memory.
typedef struct {
    char *path;
    TraceReader reader;
    const Scenario *scenario; // the reader's
    Recording recording;
    Effect *effects; // read them by history_effect
    size_t count;    // entries that are ready
    Span *blocks;    // one for each whole block of them
    size_t block_count;
    HistoryArrays *arrays;
    const char *folder; // for the arrays' files, or NULL
    Error problem;      // why the rest of the file cannot be drawn, or ""
    bool cannot_read, cannot_play, lacks_room;

    size_t loop_start;  // the first entry of the pass that closed, or 0
    Wide loop_multiple; // 0 where a missing answer hides it

    Oracle oracle;
    Controller controller;
    bool trusts_oracle; // it has given the same answers as the trace
    int answers_compared;
    Sectors sectors;

    Playback latest;  // after the last entry that is ready
    Point *positions; // those of `latest`, before its next event
    Summary counted;  // the same
    size_t step_start;
    bool gap_is_stale; // a robot has moved in this round
    Checkpoints checkpoints;
} History;

// `command` is the controller that wrote the trace, or NULL. `cancel` ends the waits for that controller. Both must
// outlive the history. A failure is bad input.
bool history_open(History *history, const char *path, const char *command, const CancelToken *cancel, Error *error);
void history_close(History *history);
// Before loading: keeps the history's memory under about 30 MB, with nameless files in the folder. That is borrowed.
void history_bound_memory(History *history, const char *folder);
void history_release_pages(const History *history);
// Roughly what it holds once they are released.
size_t history_bytes(const History *history);

// Takes in a few milliseconds' worth of events. True where it has reached the present end of the file.
bool history_load(History *history);
// Loads all the events in the file, and shows the progress. Returns false if it was cancelled.
bool history_load_all(History *history, const CancelToken *cancel);

// The world once the step of this entry is over. The caller frees it with playback_free.
void history_seek(History *history, size_t index, Playback *playback);
// playback_step, in less memory.
bool history_step(Playback *playback, Error *error);

// Both are valid until the history next loads.
const Entry *history_entry(const History *history, size_t index);
const Effect *history_effect(const History *history, size_t index);
// Of the entries from `first` to before `end`. It costs at most a few thousand steps and one for each block.
Span history_span(const History *history, size_t first, size_t end);

// OUTCOME_OPEN where the trace has no verdict so far.
Outcome history_outcome(const History *history);
// Such as "refuted: the loop closes".
const char *history_verdict_in_words(const History *history);
// For a trace that will not grow: what a reader must be told about it, or nothing.
void history_write_notice(const History *history, Text *out);

#endif
