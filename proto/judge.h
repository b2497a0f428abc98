// The user's own goal or invariant: it sees true configurations, and answers.
#ifndef ASKEW_JUDGE_H
#define ASKEW_JUDGE_H

#include "base/wide.h"

typedef struct {
    Wide x, y;
    int light;
    bool faulty;
} JudgedRobot;

typedef struct {
    bool holds;             // else the execution is refuted
    bool has_goal, reached; // the judge's goal then replaces the scenario's
    double margin;          // smaller is nearer to failing; NAN if it gave none
} Judgement;

// Any thread may ask. A judge that fails gives false, and has told the user why.
typedef struct {
    bool (*ask)(void *context, const JudgedRobot *robots, int count, Judgement *judgement);
    void *context;
} Judge;

#endif
