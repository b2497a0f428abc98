// Does a range of a shard's units on the thread pool, and shows a progress bar meanwhile.
#ifndef ASKEW_SWEEP_THREADS_H
#define ASKEW_SWEEP_THREADS_H

#include "base/cancel.h"
#include "sweep/dispatcher.h"
#include "sweep/wall_gate.h"

typedef struct {
    const void *plan;
    WallGate *gate;            // which all threads share; NULL unless some runs are under the wall clock
    const CancelToken *cancel; // the thread's own, and the same for all its chunks
    _Atomic int64_t *steps;    // a count that all threads share, which shows that slow units are under way
    void *state;               // the thread's own, which starts zeroed
} SweepWorker;

// How one kind of unit is done.
typedef struct {
    const char *units, *steps; // what the progress bar calls them; `steps` may be NULL if none is counted
    size_t state_size;
    // Does the chunk's units in order, until one fails. Being cancelled counts as a failure.
    void (*play)(const SweepWorker *worker, Chunk *chunk);
    void (*free_state)(void *state);
} WorkMethod;

typedef struct {
    const WorkMethod *method;
    const void *plan;
    int64_t first, end, total; // the positions to do, and the size of the shard
    double chunk_seconds;      // how long a chunk should take; 0 makes each unit a chunk
    int wall_robots;           // the most robots in a run under the wall clock; 0 if there is no such run
} Work;

typedef struct {
    int jobs; // the most threads to use
    const CancelToken *cancel;
    bool is_jobs_default; // runs under the wall clock may then use more, since they mostly wait
} WorkLimits;

// Returns EXIT_OK once the sink has had every unit. Cancelling ends it early, with EXIT_FAILED.
ExitCode work_on_threads(const Work *work, WorkLimits limits, RowSink sink, Error *error);

#endif
