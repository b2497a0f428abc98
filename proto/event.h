// The events that the model emits, and their form as lines of a trace.
#ifndef ASKEW_PROTO_EVENT_H
#define ASKEW_PROTO_EVENT_H

#include "proto/scenario.h"
#include "proto/summary.h"

// The first four match StepKind.
typedef enum {
    EVENT_LOOK,
    EVENT_COMPUTE,
    EVENT_MOVE,
    EVENT_STOP,
    EVENT_START,
    EVENT_FAULT,
    EVENT_INJECT,      // a fault was added to a live run
    EVENT_END_FAULT,   // a fault of a live run was ended
    EVENT_RETURN,      // a robot is back from an outage
    EVENT_LATE_ANSWER, // the manual adversary goes on without the answer to the latest look
    EVENT_VERDICT
} EventKind;
extern const char *const EVENT_NAMES[];

static inline bool event_changes_faults(EventKind kind) {
    return kind == EVENT_INJECT || kind == EVENT_END_FAULT;
}

// The times at which an activation was sent again. Only the first few are kept.
enum { MAX_LISTED_RESENDS = 32 };
typedef struct {
    int count;
    double times_ms[MAX_LISTED_RESENDS];
} Resends;

// Its pointers are valid only during the call to the sink. The comments name the kinds that use each field.
typedef struct {
    EventKind kind;
    int robot;
    const Scenario *scenario;     // start
    const Activation *activation; // look
    double deviation, scale;      // look
    long scale_exp2;              // look: a further factor of 2^scale_exp2, if a double cannot hold the scale
    const Move *move;             // compute
    double fraction;              // move, stop
    Wide x, y;                    // move, stop, and the faults crash and displace
    const Fault *fault;           // fault, inject, end-fault
    int fault_id;                 // end-fault
    bool lost;                    // a crash of a robot that stayed away for longer than the patience
    const char *direction;        // of the message that a link fault hit, or of a one-way partition; or NULL
    const Summary *summary;       // verdict
    double outage_ms;             // return: how long the robot was away, in real time

    // The rest is written only if `has_time` is set.
    bool has_time;
    double t_ms;
    const int *moving; // look: the robots that are in mid-move
    int moving_count;
    const Resends *resends; // compute: of its activation; may be NULL
    double ms;              // the faults kill, pause, partition and delay: how long this one lasts
} Event;

typedef struct {
    void (*receive)(void *context, const Event *event); // NULL if nobody listens
    void *context;
} EventSink;

// Appends the event's line, newline included.
void event_write(const Event *event, Text *out);

// A parsed line of a trace. For the first four kinds, `step` is the step that caused the event.
typedef struct {
    EventKind kind;
    Step step;
    Move move;            // compute
    FaultKind fault_kind; // fault, whose robot is step.robot
    bool lost;
    Fault fault;      // inject, end-fault
    int fault_id;     // end-fault
    double outage_ms; // return
    Outcome outcome;  // verdict

    // In a trace that has times.
    double t_ms;
    double ms;               // fault: its length, or 0
    LinkDirection direction; // fault
    Resends resends;         // compute
    RunTimes times;          // verdict: only the counts and the lag
} TraceLine;

// Reads the start line's other fields into its scenario, which must have been read already.
bool trace_start_read(const cJSON *item, Scenario *scenario, Error *error);
bool trace_line_read(const cJSON *item, const Scenario *scenario, TraceLine *line, Error *error);

#endif
