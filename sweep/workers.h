// Shares a stretch of a shard's units among threads, and hands the results over in order. It shows the progress.
#ifndef ASKEW_WORKERS_H
#define ASKEW_WORKERS_H

#include "base/cancel.h"
#include "sweep/tally.h"

#include <signal.h>
#include <stdatomic.h>

typedef struct {
    Text rows;
    int64_t units;      // that the rows are of
    Tally tally;        // where they are runs
    ExitCode exit_code; // of the failure that ended it early; the rows before that are good
    Error error;
    Text repeat; // the command that repeats that failure, if there is one
} Chunk;

typedef struct {
    const void *plan;
    const CancelToken *stop;
    _Atomic int64_t *steps; // of all threads, which shows that slow units are under way
    void *state;            // the thread's own, which starts zeroed
} SweepWorker;

typedef struct {
    const char *units, *steps; // what the progress calls them; the second may be NULL if none is counted
    size_t state_size;
    // Adds `count` units of the shard to the chunk, from `first` on. A stop counts as a failure.
    void (*play)(const SweepWorker *worker, int64_t first, int64_t count, Chunk *chunk);
    void (*free_state)(void *state);
} WorkMethod;

typedef struct {
    const WorkMethod *method;
    const void *plan;
    int jobs;
    int64_t first, end, total; // units of the shard
    double chunk_seconds;      // how long a chunk should take; 0 makes each unit a chunk
} Work;

// Called from one thread at a time. A failure ends the work with EXIT_FAILED.
typedef bool ChunkSink(void *context, const Chunk *chunk, Error *error);

// Gives EXIT_OK once the sink has had every unit. An interrupt ends it early, with EXIT_FAILED.
ExitCode workers_play(const Work *work, ChunkSink *sink, void *context, Error *error);

#endif
