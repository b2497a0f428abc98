// Plays a recorded trace through the model, with the answers that it recorded. That recovers what the trace's lines
// round or leave out, such as exact positions, pending targets and pseudo-gatherings. Unlike a replay, it needs no
// algorithm.
#ifndef ASKEW_SCHEDULER_EXECUTION_PLAYBACK_H
#define ASKEW_SCHEDULER_EXECUTION_PLAYBACK_H

#include "scheduler/execution/execution.h"
#include "scheduler/execution/recording.h"

typedef enum {
    LINE_IS_DUE,        // the world has the line's time
    LINE_MUST_WAIT,     // a fault's time came first, and may have written lines; look at the next line again
    LINE_IS_OUT_OF_TIME // the line's time is impossible; the error says why
} LineTiming;

// Moves the world's time towards that of a line. Call it before the line is played, and before its answer is given.
LineTiming trace_line_await(World *world, EventKind kind, const Step *step, double t_ms, Error *error);
// Does to the world whatever wrote this line of a trace, or fails if nothing can have. Both replay and playback use it.
bool trace_line_play(World *world, const TraceLine *line, Error *error);

// Both hooks are optional.
typedef struct {
    void *context;
    // Is shown the world at the moment of each entry.
    void (*observe)(void *context, const World *world, size_t entry);
    // Answers a look whose compute line is missing, and its answer is added to the recording. Without it, such a look
    // stays unanswered.
    Oracle guess;
} PlaybackHooks;

// Its world's event sink points to it, so it must not be moved in memory.
typedef struct {
    World world;
    Recording *recording;
    PlaybackHooks hooks;
    size_t played;      // the number of entries played; one step can play several
    size_t latest_look; // the index of that entry
    bool overran;       // the last step emitted events past the recording's end, and must be played again if that grows
    bool has_diverged;  // the model emitted an event that differs from entry `played`
    EventKind diverging_event;
} Playback;

void playback_init(Playback *playback, Recording *recording, PlaybackHooks hooks);
// Makes a copy that shares the recording. `copy` is overwritten, so it must not own anything.
void playback_copy(Playback *copy, const Playback *playback, PlaybackHooks hooks);
void playback_free(Playback *playback);

// Plays entry `played`, which must exist, and the entries that follow from it. Fails if the model cannot have written
// it.
bool playback_step(Playback *playback, Error *error);

// For a playback that has reached the verdict `cycle`: returns the first entry of the pass that closed, or 0.
size_t playback_loop_start(const Playback *playback);

// Whether such a line tells only of processes and links. The model does not give it again.
static inline bool is_outside_execution(EventKind kind, FaultKind fault) {
    return kind == EVENT_RETURN || (kind == EVENT_FAULT && !fault_is_model(fault));
}

#endif
