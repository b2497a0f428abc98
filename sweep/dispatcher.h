// The progress of a sweep, as a value: it hands out the next work, and takes results. It never blocks and starts
// nothing, so threads and an event loop can both drive it.
//
// Work is handed out in chunks of consecutive units (see shard.h). Threads take large chunks, to keep locking rare. The
// daemon takes one run at a time. Chunks may come back in any order, and the sink gets their rows in order.
#ifndef ASKEW_SWEEP_DISPATCHER_H
#define ASKEW_SWEEP_DISPATCHER_H

#include "sweep/tally.h"

#include <stdatomic.h>

typedef struct Chunk {
    int64_t first, count; // the positions in the shard of the units to do

    // Filled in by whoever does them.
    Text rows;
    int64_t done;       // units that the rows are of. It is below `count` only after a failure
    Tally tally;        // if the units are runs
    ExitCode exit_code; // of the failure that ended it early; the rows before that are good
    Error error;
    Text repeat_command; // that repeats the failure, if there is one

    struct Chunk *next; // the dispatcher's own
} Chunk;

// For a chunk that will not be given to dispatcher_take.
void chunk_free(Chunk *chunk);

// Where the rows go. If it fails, the sweep ends with EXIT_FAILED.
typedef struct {
    bool (*write)(void *context, const Chunk *chunk, Error *error);
    void *context;
} RowSink;

// One thread may be in dispatcher_next while another is in dispatcher_take, since they share no member.
typedef struct {
    int64_t next, end;
    RowSink sink;
    _Atomic int64_t written; // the position up to which the sink has had the rows; any thread may read it
    Chunk *waiting;          // chunks that came back before their turn, in order
    ExitCode exit_code;      // of the first failure
    Error error;
    Text repeat_command;
} Dispatcher;

// For the units at the positions from `first` up to `end`.
void dispatcher_init(Dispatcher *dispatcher, int64_t first, int64_t end, RowSink sink);
void dispatcher_free(Dispatcher *dispatcher);

// Returns a chunk of at most `max_count` units, or NULL once all have been handed out.
Chunk *dispatcher_next(Dispatcher *dispatcher, int64_t max_count);
// Takes the chunk back, and frees it. Returns false once the sweep has failed, and no more chunks should be started.
bool dispatcher_take(Dispatcher *dispatcher, Chunk *chunk);

// Whether the sink has had every unit.
bool dispatcher_is_done(const Dispatcher *dispatcher);

#endif
