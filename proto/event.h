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
    EVENT_INJECT, // a model fault was added to a live run
    EVENT_VERDICT
} EventKind;
extern const char *const EVENT_NAMES[];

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
    const Fault *fault;           // fault, inject
    bool lost;                    // a crash of a robot that stayed away for longer than the patience
    const char *direction;        // of the message that a link fault hit, or NULL
    const Summary *summary;       // verdict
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
    Fault fault;     // inject
    Outcome outcome; // verdict
} TraceLine;

// Reads the start line's other fields into its scenario, which must have been read already.
bool trace_start_read(const cJSON *item, Scenario *scenario, Error *error);
bool trace_line_read(const cJSON *item, int robot_count, TraceLine *line, Error *error);

#endif
