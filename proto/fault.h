// A fault as a scenario, a flag or a request describes it.
#ifndef ASKEW_PROTO_FAULT_H
#define ASKEW_PROTO_FAULT_H

#include "base/json.h"
#include "base/limits.h"
#include "base/text.h"

#include <math.h>
#include <stdint.h>

// The order tells where a fault acts: first on a process, then on a link, and from FAULT_CRASH on in the model. An
// outage is not injected: it is what askew notices when a robot leaves or falls silent for another reason.
typedef enum {
    FAULT_KILL,
    FAULT_PAUSE,
    FAULT_DROP,
    FAULT_DUPLICATE,
    FAULT_TRUNCATE,
    FAULT_DELAY,
    FAULT_PARTITION,
    FAULT_CRASH,
    FAULT_BYZANTINE,
    FAULT_COMPASS,
    FAULT_SENSOR,
    FAULT_DISPLACE,
    FAULT_OUTAGE,
    FAULT_KIND_COUNT
} FaultKind;
extern const char *const FAULT_NAMES[];
extern const char *const INJECTED_FAULT_NAMES[]; // all but the outage

// How a Byzantine robot chooses its targets.
typedef enum {
    STRATEGY_STAY,
    STRATEGY_RANDOM,
    STRATEGY_FLEE,
    STRATEGY_MIRROR,
    STRATEGY_CONTROLLER,
    STRATEGY_SCRIPT
} Strategy;
extern const char *const STRATEGY_NAMES[];

// The way that a message travels. A link fault acts on one way, or on both.
typedef enum { TO_ROBOT, FROM_ROBOT, BOTH_DIRECTIONS } LinkDirection;
extern const char *const LINK_DIRECTION_NAMES[]; // of the first two

enum { EVERY_ROBOT = -1 };
#define FOREVER INT64_MAX

typedef struct {
    FaultKind kind;
    int robot;
    int victim;             // above 0 if `robot` is drawn from the seed: it is that one of a fault's `count` victims
    int64_t at, until;      // in force while at <= looks taken < until,
    double at_ms, until_ms; // and at_ms <= time < until_ms; an `until_ms` of 0 is never
    bool has_rate;          // a kill, pause or partition without one fires once for each robot
    double rate;
    double ms, jitter_ms;
    LinkDirection direction;
    double fraction; // crash: this far into its next move; 0 is at once
    Strategy strategy;
    double phi;             // compass
    double angle, distance; // sensor
    Vec2 to;                // displace
    char name[NAME_BYTES];  // a label, or empty
} Fault;

// What reading a fault needs to know of its scenario.
typedef struct {
    int robot_count;
    bool has_times;
} FaultContext;

#define NEEDS_TIMED_CLOCK "the virtual clock has no time; choose the clock \"simulated\" or \"wall\""

static inline bool fault_is_signal(FaultKind kind) {
    return kind <= FAULT_PAUSE;
}

// The goal does not speak of a faulty robot. The others are called correct.
static inline bool fault_makes_faulty(const Fault *fault) {
    return fault->kind == FAULT_CRASH || fault->kind == FAULT_BYZANTINE;
}

static inline bool fault_is_model(FaultKind kind) {
    return kind >= FAULT_CRASH && kind != FAULT_OUTAGE;
}

static inline bool fault_covers(const Fault *fault, int robot, int64_t cycle) {
    return (fault->robot == EVERY_ROBOT || fault->robot == robot) && fault->at <= cycle && cycle < fault->until;
}

static inline bool fault_is_scheduled_by_time(const Fault *fault) {
    return fault->at_ms > 0 || fault->until_ms > 0;
}

static inline double fault_end_ms(const Fault *fault) {
    return fault->until_ms > 0 ? fault->until_ms : INFINITY;
}

// Whether faults of this kind take the field, and its value is a number.
bool fault_has_numeric_field(FaultKind kind, const char *field);
bool fault_takes_rate(FaultKind kind);

// Reads a fault that names its robot, or hits all.
bool fault_read(const cJSON *item, FaultContext context, Fault *fault, Error *error);
// Reads any fault, and appends it to an allocated list. One with a `count` becomes that many faults, each with its
// `victim` set, whose robots are still to be drawn (see scheduler/model/placement.h).
bool faults_read(const cJSON *item, FaultContext context, Fault **faults, int *count, Error *error);
void fault_write(const Fault *fault, Text *out);
// Adds the same members to an open object.
void fault_write_members(const Fault *fault, Text *out);

// A spec is a fault as one word of text: either JSON, or `kind:key=value,key=value` with points as `to=3:4`.
cJSON *fault_spec_to_json(const char *spec, Error *error);

#endif
