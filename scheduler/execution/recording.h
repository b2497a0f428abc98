// A trace in memory, in a compact form. It keeps the steps and the answers, from which playback.h recomputes the rest.
#ifndef ASKEW_SCHEDULER_EXECUTION_RECORDING_H
#define ASKEW_SCHEDULER_EXECUTION_RECORDING_H

#include "proto/event.h"

enum { NO_ITEM = -1 };

// One line of a trace, small enough that millions fit in memory.
typedef struct {
    unsigned kind : 4; // an EventKind
    bool lost : 1, has_deviation : 1;
    bool is_answered_late : 1; // a look that a late-answer line follows
    unsigned direction : 2;    // of a fault, in a trace that has times
    unsigned detail : 7;       // a FaultKind, or a verdict's Outcome
    int16_t robot;
    int item; // for a look or a compute, an index into `answers` or NO_ITEM; for an inject or an end-fault, one into
              // `injected`
    double amount; // the deviation of a look, the fraction of a move or stop, the milliseconds that a fault or an
                   // outage lasts, or the id of an end-fault
    double scale;
    double t_ms; // 0 in a trace that has no times
} TraceEntry;

// The first entry is the start line. A recording may grow while it is being played.
typedef struct {
    const Scenario *scenario; // borrowed
    TraceEntry *entries;
    size_t count;
    Move *answers;
    size_t answer_count;
    Fault *injected;
    size_t injected_count;
    size_t *open_looks;      // for each robot, the entry of its look whose compute line has not come yet, or 0
    size_t revised;          // the first look whose answer has changed since the caller last reset this to SIZE_MAX
    bool caller_owns_arrays; // the caller grows and frees `entries` and `answers`; otherwise the recording does
} Recording;

void recording_init(Recording *recording, const Scenario *scenario);
void recording_add(Recording *recording, const TraceLine *line);
void recording_free(Recording *recording);

// Appends a move to `answers`, and returns its index.
int recording_add_answer(Recording *recording, const Move *move);
// Returns the answer of a look or compute entry, or NULL if the entry has none.
const Move *recording_answer(const Recording *recording, size_t entry);
// The step of a look, compute, move or stop entry.
Step trace_entry_step(const TraceEntry *entry);

bool moves_equal(const Move *a, const Move *b);

#endif
