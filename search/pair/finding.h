// What a search of two robots has found, and what it tried.
#ifndef ASKEW_FINDING_H
#define ASKEW_FINDING_H

#include "proto/scenario.h"
#include "proto/summary.h"

// An execution seems endless once it has lasted so many turns. At most SHOWN_TURNS of one are handed over.
enum { LASTING_TURNS = 10000, SHOWN_TURNS = 1000 };

typedef enum {
    GRADE_NONE,
    GRADE_LIMIT, // the loop closes in the limit: it nears a boundary for ever, or cuts moves to next to nothing
    GRADE_EXACT  // it closes to the last few bits
} Grade;

// Of an execution that seems to fail, though no loop closes.
typedef enum {
    DOUBT_NONE,
    DOUBT_NEVER_MET,
    DOUBT_WANDERING, // and the robots' line kept turning
    DOUBT_PRECISION  // it converged until the last bits could not tell it from an arrival
} Doubt;

typedef struct {
    int directions, boundaries, rays; // for each pair of lights; in all; in all
    int distances, sampled_distances, distance_exponent;
    int frames;
    int runs; // random ones that gathered
    bool cuts;
    int64_t probes, poses, turns, proposals;
} Coverage;

typedef struct {
    Grade grade;
    Doubt doubt;       // without a grade
    Scenario scenario; // owned, with a grade or a doubt
    Outcome outcome;   // deadlock or cycle, with a grade
    double multiple;   // by which a pass of its loop scales the robots
    bool lost_digits;  // targets just miss the robot that they aim at
    Coverage coverage;
} Finding;

// Drops the scenario, with its grade or doubt.
static inline void finding_free(Finding *finding) {
    if (finding->grade || finding->doubt) {
        scenario_free(&finding->scenario);
    }
    finding->grade = GRADE_NONE;
    finding->doubt = DOUBT_NONE;
}

#endif
