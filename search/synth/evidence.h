// A counterexample that the model has refuted, with every look in it and the answer that it got. Any rules that give
// those answers have the very same execution, so it refutes them too.
#ifndef ASKEW_EVIDENCE_H
#define ASKEW_EVIDENCE_H

#include "proto/rules.h"
#include "proto/scenario.h"
#include "proto/summary.h"

typedef struct {
    Vec2 seen;
    double direction; // of that, unless it is 0
    int own, other;
    // The answer.
    int light;
    MoveKind move;
    Fraction scale;
    double degrees;
} AnsweredLook;

typedef struct {
    RobotSpec robots[2];
    Steps steps, loop; // owned
} Schedule;

// Starts as {0}.
typedef struct {
    Schedule schedule;
    Outcome outcome;
    bool may_drift;      // the looks of later passes may differ a little from these
    AnsweredLook *looks; // owned
    int look_count;
} Evidence;

// Plays its schedule in the model, with one pass of the loop. If that refutes the rules, it fills in the rest.
bool evidence_confirm(Evidence *evidence, const Scenario *model, const Rules *rules);
void evidence_free(Evidence *evidence);

// One more than the highest light at its start.
int evidence_colors(const Evidence *evidence);

// The scenario borrows from both, and must not be freed.
Scenario schedule_scenario(Schedule *schedule, const Scenario *model);
void schedule_from_scenario(Schedule *schedule, const Scenario *scenario);
void schedule_copy(Schedule *copy, const Schedule *schedule);
void schedule_free(Schedule *schedule);

#endif
