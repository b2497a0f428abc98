// Plays a trace's steps through the model with the answers that it recorded. That recovers what the lines round off or
// leave out: exact positions, pending targets, pseudo-gatherings.
#ifndef ASKEW_PLAYBACK_H
#define ASKEW_PLAYBACK_H

#include "scheduler/adversary/execution.h"

// Takes the step that wrote a line of a trace, or fails where none can have. Replay and playback both go through it.
bool trace_line_play(World *world, const TraceLine *line, Error *error);

enum { NO_ITEM = -1 };

// A line of a trace, small enough to keep by the million.
typedef struct {
    unsigned kind : 4; // an EventKind
    bool lost : 1, has_deviation : 1;
    uint8_t detail; // a FaultKind, or a verdict's Outcome
    int16_t robot;
    int item;      // look, compute: an index of `answers`, or NO_ITEM; inject: of `injected`
    double amount; // a look's deviation, or a fraction
    double scale;
} Entry;

// Entry 0 is the start line. It owns its arrays, and may grow while it is played.
typedef struct {
    const Scenario *scenario; // borrowed
    Entry *entries;
    size_t count;
    Move *answers;
    size_t answer_count;
    Fault *injected;
    size_t injected_count;
    size_t *open_looks; // for each robot, the entry of a look whose compute line has not come, or 0
    size_t revised;     // the first look whose answer has changed since its reader last reset this to SIZE_MAX
    bool has_room;      // its owner keeps room in `entries` and `answers`, and frees them
} Recording;

void recording_init(Recording *recording, const Scenario *scenario);
void recording_add(Recording *recording, const TraceLine *line);
void recording_free(Recording *recording);

// NULL where the entry has none.
const Move *recording_answer(const Recording *recording, size_t entry);
bool moves_equal(const Move *a, const Move *b);

// Both may be left out. `observe` sees the world at the moment of each entry. `guess` may answer a look whose compute
// line is not there, and its answer joins the recording; without it the look stays unanswered.
typedef struct {
    void *context;
    void (*observe)(void *context, const World *world, size_t entry);
    Oracle guess;
} PlaybackHooks;

// Must not be moved in memory while it plays.
typedef struct {
    World world;
    Recording *recording;
    PlaybackHooks hooks;
    size_t played;      // entries; one step can play several
    size_t latest_look; // its entry
    bool overran;       // the last step gave events beyond the recording's end, so it must be played anew if that grows
    bool has_erred;     // the model gave another event than entry `played`
    EventKind given;    // that event
} Playback;

void playback_init(Playback *playback, Recording *recording, PlaybackHooks hooks);
// `copy` holds nothing yet.
void playback_copy(Playback *copy, const Playback *playback, PlaybackHooks hooks);
void playback_free(Playback *playback);

// Plays entry `played`, and those that follow from it. Fails where the model cannot have written entry `played`.
bool playback_step(Playback *playback, Error *error);

// For a playback that has reached the verdict `cycle`: the first entry of the pass that closed, or 0.
size_t playback_loop_start(const Playback *playback);

#endif
