// The user's own goal or invariant. A judge is shown the robots' true positions, and returns a judgement.
#ifndef ASKEW_PROTO_JUDGE_H
#define ASKEW_PROTO_JUDGE_H

#include "base/wide.h"

typedef struct {
    Wide x, y;
    int light;
    bool faulty;
} JudgedRobot;

typedef struct {
    bool holds;             // if false, the execution is refuted
    bool has_goal, reached; // with `has_goal`, the judge's goal replaces the scenario's
    double margin;          // smaller is nearer to failing; NAN if it gave none
} Judgement;

// Any thread may call `ask`. It returns false if the judge has failed, and has then told the user why.
typedef struct {
    bool (*ask)(void *context, const JudgedRobot *robots, int count, Judgement *judgement);
    void *context;
} Judge;

#endif
