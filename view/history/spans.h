// What a trace that has times shows on a timeline: the parts of each cycle, the messages, and how long each fault
// lasts. The figures and the page both draw these spans, and neither interprets a line itself.
#ifndef ASKEW_VIEW_HISTORY_SPANS_H
#define ASKEW_VIEW_HISTORY_SPANS_H

#include "proto/event.h"
#include "view/history/mapped_array.h"

typedef enum {
    SPAN_WAIT,    // from a look to its compute
    SPAN_MOVE,    // from a compute to its stop
    SPAN_STAY,    // the same, if the robot stays
    SPAN_MESSAGE, // from when it is sent until it arrives or is lost
    SPAN_RESEND,  // the instant at which an activation is sent again
    SPAN_FAULT,
    SPAN_KIND_COUNT
} SpanKind;
extern const char *const SPAN_NAMES[];

typedef struct {
    double from_ms, to_ms; // the end is INFINITY if the trace has none so far
    size_t entry;          // the line that began it
    int16_t robot;         // EVERY_ROBOT for a fault that hits all
    uint8_t kind;          // a SpanKind
    uint8_t fault;         // a FaultKind
    uint8_t direction;     // a LinkDirection, of a message or a fault
    bool is_lost;          // a message that never arrives, or arrives unreadable
    bool is_duplicated;
} Span;

// The finished spans, in the order in which they became known. It starts as {0}.
typedef struct {
    MappedArray array;
    size_t count;
    struct SpanBlock *blocks; // the times that each block of spans covers, so that a search can skip it
} SpanList;

// Finds the spans, a line at a time.
typedef struct {
    const Scenario *scenario; // borrowed
    SpanList finished;
    struct RobotSpans *robots; // the unfinished spans of each robot
    struct ScheduledFault *scheduled;
    size_t scheduled_count;
    int fault_count; // the scenario's, and those that were added so far
    int64_t looks;
    double now_ms;
} Spans;

void spans_init(Spans *spans, const Scenario *scenario);
void spans_free(Spans *spans);
// Makes space for whatever one more line can add. `folder` is as for mapped_array_reserve.
bool spans_reserve(Spans *spans, const char *folder, Error *error);
void spans_add_line(Spans *spans, const TraceLine *line, size_t entry);

// Returns the entry of the earliest look that may still get its compute line, or SIZE_MAX.
size_t spans_first_waiting_look(const Spans *spans);

typedef struct {
    double from_ms, to_ms;
    size_t entry_count; // the spans that later lines began are left out
    void (*visit)(void *context, const Span *span);
    void *context;
} SpanSearch;

// Visits every span that overlaps the search's times, finished or not, in no particular order.
void spans_search(const Spans *spans, const SpanSearch *search);

#endif
