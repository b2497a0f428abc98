// A fault as a scenario, a flag or a request describes it.
#ifndef ASKEW_PROTO_FAULT_H
#define ASKEW_PROTO_FAULT_H

#include "base/json.h"
#include "base/text.h"

#include <stdint.h>

// The order tells where a fault acts: first on a process, then on a link, and from FAULT_CRASH on in the model.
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
    FAULT_KIND_COUNT
} FaultKind;
extern const char *const FAULT_NAMES[];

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

enum { EVERY_ROBOT = -1 };
#define FOREVER INT64_MAX

typedef struct {
    FaultKind kind;
    int robot;
    int64_t at, until; // in force while at <= looks taken < until
    bool has_rate;     // a kill, pause or partition without one fires once for each robot
    double rate;
    int ms;
    double fraction; // crash: this far into its next move; 0 is at once
    Strategy strategy;
    double phi;             // compass
    double angle, distance; // sensor
    Vec2 to;                // displace
} Fault;

static inline bool fault_is_signal(FaultKind kind) {
    return kind <= FAULT_PAUSE;
}

// The goal does not speak of a faulty robot. The others are called correct.
static inline bool fault_makes_faulty(const Fault *fault) {
    return fault->kind == FAULT_CRASH || fault->kind == FAULT_BYZANTINE;
}

static inline bool fault_is_model(FaultKind kind) {
    return kind >= FAULT_CRASH;
}

static inline bool fault_covers(const Fault *fault, int robot, int64_t cycle) {
    return (fault->robot == EVERY_ROBOT || fault->robot == robot) && fault->at <= cycle && cycle < fault->until;
}

bool fault_takes_rate(FaultKind kind);
bool fault_read(const cJSON *item, int robot_count, Fault *fault, Error *error);
void fault_write(const Fault *fault, Text *out);

// A spec is a fault as one word of text: either JSON, or `kind:key=value,key=value` with points as `to=3:4`.
cJSON *fault_spec_to_json(const char *spec, Error *error);

#endif
