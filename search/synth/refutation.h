// A refutation is a counterexample that the model has confirmed, together with every look in it and that look's answer.
#ifndef ASKEW_SEARCH_SYNTH_REFUTATION_H
#define ASKEW_SEARCH_SYNTH_REFUTATION_H

#include "proto/rules.h"
#include "proto/summary.h"
#include "search/synth/schedule.h"

typedef struct {
    Vec2 seen;        // the other robot, in this robot's frame
    double direction; // of `seen`, in degrees; 0 if the robots are on one point
    int own, other;   // their lights
    // The answer.
    int light;
    MoveKind move;
    Fraction scale;
    double degrees;
} AnsweredLook;

// Starts as {0}.
typedef struct {
    Schedule schedule;
    Outcome outcome;
    bool may_drift;      // the looks in later passes of the loop may differ a little from the recorded ones
    AnsweredLook *looks; // owned
    int look_count;
} RuleRefutation;

// Plays the refutation's schedule on the model, with one pass of its loop, and fills in the outcome and the looks.
// Returns true if the model refutes the rules.
bool refutation_confirm(RuleRefutation *refutation, const Scenario *model, const Rules *rules);
void refutation_free(RuleRefutation *refutation);

// Returns how many colours its start needs: one more than the higher light.
int refutation_colors(const RuleRefutation *refutation);

#endif
