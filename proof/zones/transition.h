// One step from a set of configurations.
#ifndef ASKEW_ZONES_TRANSITION_H
#define ASKEW_ZONES_TRANSITION_H

#include "proof/zones/cases.h"
#include "proof/zones/system.h"

typedef enum {
    ACTION_START,
    ACTION_LOOK,
    ACTION_SHOW,    // the new light
    ACTION_ADVANCE, // part of the way, with the move still pending
    ACTION_CUT,     // part of the way, for good
    ACTION_ARRIVE
} Action;

typedef struct {
    Action action;
    int robot;
    int rule;       // of a look, or NO_RULE
    const Case *to; // sorted
} Transition;

typedef struct {
    void (*visit)(void *context, const Transition *transition);
    void *context;
} Visitor;

#endif
