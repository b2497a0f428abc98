// A proposed counterexample: a start, turns that lead to a loop, and the loop.
#ifndef ASKEW_LASSO_H
#define ASKEW_LASSO_H

#include "search/pair/search_state.h"

enum { MAX_TURNS = 512 };

typedef struct {
    Frames frames;
    bool together;    // at the start; else the robots are about a unit apart
    double direction; // of that gap
    uint8_t lights[2];
    bool live;       // the algorithm answers, not its chart
    int lead, count; // turns before the loop, and in all
    Turn turns[MAX_TURNS];
} Lasso;

void lasso_start_at(Lasso *lasso, const Pose *pose);
Pose lasso_start(const Lasso *lasso, const Chart *chart);
// Adds a pass of the loop to the lead, if there is room.
bool lasso_unroll(Lasso *lasso);
bool lasso_has_part(const Lasso *lasso, bool (*test)(const Part *part)); // in its loop

// What came of one pass of the loop.
typedef struct {
    double terms[POSE_TERMS]; // the pose after, less the pose before
    double miss;              // their length
    double multiple;
    double least_slack;
    bool repeatable; // both robots were heard, and the same steps can follow
    Pose end;
} LoopPass;

// `slacks` has two places for each turn of the lasso. These fill in those of the turns that they play, with 180 for
// a robot that does not look. They fail as a simulation does; end the simulation either way. `record` may be NULL.
bool lasso_begin(Search *search, const Lasso *lasso, Record *record, Simulation *simulation, double *slacks);
bool lasso_play_pass(Search *search, const Lasso *lasso, Simulation *simulation, double *slacks, LoopPass *pass);

// The least multiple with which delta lets the loop go on for ever.
double lasso_least_multiple(const Lasso *lasso);

// Plays the loop several times, to tell one that repeats from one that creeps towards a change of answer.
Grade lasso_grade(Search *search, const Lasso *lasso);

#endif
