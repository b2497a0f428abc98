// The executions that the search may choose from: a model, and what in it is left to the adversary.
#ifndef ASKEW_MANY_SPACE_H
#define ASKEW_MANY_SPACE_H

#include "proto/scenario.h"

enum { MOST_ROBOTS = 12, MOST_FAULTS = 12 };

typedef enum { STARTS_ANY, STARTS_UNEVEN, STARTS_DISTINCT, STARTS_LINE, STARTS_GIVEN } Starts;
extern const char *const STARTS_NAMES[];

// Bit i stands for robot i.
typedef unsigned RobotSet;

static inline bool set_has(RobotSet set, int robot) {
    return set >> robot & 1;
}

static inline RobotSet set_of_first(int count) {
    return (1U << count) - 1;
}

typedef struct {
    Scenario model; // owned. Its adversary is an empty script, and each crash and Byzantine fault names one robot
    Starts starts;
    RobotSet byzantine; // from the first step on
    RobotSet scripted;  // Byzantine at some time, with moves that the search chooses
    double unit;        // the size of a usual start: a power of two, and some ten times delta
} Space;

// False, with the reason, for a model that the search does not take.
bool space_covers(const Scenario *model, Starts starts, Error *error);
Starts space_usual_starts(const Scenario *model);

void space_init(Space *space, const Scenario *model, Starts starts);
void space_free(Space *space);

bool space_allows_start(const Space *space, const Scenario *scenario);
bool start_is_even_split(const Scenario *scenario);
bool start_has_stack(const Scenario *scenario);

// Whether a fault's moment is the search's to choose: a crash with no `at`, or the end of a compass fault.
static inline bool crash_is_free(const Fault *fault) {
    return fault->kind == FAULT_CRASH && fault->at == 0;
}

static inline bool settling_is_free(const Fault *fault) {
    return fault->kind == FAULT_COMPASS && fault->until != FOREVER && fault->until > fault->at;
}

static inline bool moves_can_be_cut(const Scenario *model) {
    return !model->rigid && model->delta < 0x1p100;
}

#endif
