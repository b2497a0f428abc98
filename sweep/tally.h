// Counts the verdicts of a sweep, in total and for each combination.
#ifndef ASKEW_SWEEP_TALLY_H
#define ASKEW_SWEEP_TALLY_H

#include "sweep/columns.h"

// Beyond this many combinations a summary has only the totals, which keeps memory flat.
enum { MAX_LISTED_COMBINATIONS = 1000 };

typedef struct {
    int64_t runs, cycles, rounds;
    int64_t outcomes[OUTCOME_COUNT];
    int64_t lone_survivors; // runs that gathered or converged only because one correct robot was left
    int64_t lost_digits;    // runs in which a target just missed a robot
    int64_t lagged;         // runs whose lag was beyond MAX_ACCEPTABLE_LAG_MS
} Counts;

// The runs of one combination.
typedef struct {
    char *cells; // owned: of its settings, in the order of their columns and separated by commas
    Counts counts;
    double *goal_times; // owned: the goal_ms of the runs that have one
    size_t goal_count;
} TallyGroup;

// Starts as {0}. The runs of one combination must come one after another.
typedef struct {
    Counts total;
    TallyGroup *groups; // owned
    int group_count;
    bool has_too_many_groups;
    int64_t faults[FAULT_KIND_COUNT]; // that fired in the runs just played; a row does not hold them all
} Tally;

// With `counts_lone_survivor`, a success with one correct robot is noted as trivial. It is false if the run had only
// one robot, or if the goal includes the crashed ones.
void tally_add_run(Tally *tally, const char *cells, const RunResult *result, bool counts_lone_survivor);
void tally_add_faults(Tally *tally, const int64_t faults[FAULT_KIND_COUNT]);
void tally_add(Tally *tally, const Tally *later);
void tally_free(Tally *tally);

// The median of goal_ms over the group's runs. A run that has none counts as infinitely slow, so the median is
// INFINITY unless more than half of them have one.
double median_goal_ms(const TallyGroup *group);

typedef struct {
    double low, high;
} ConfidenceInterval;

// Wilson's score interval at 95%. Unlike the normal approximation, it has a width even if none or all of the runs
// count.
ConfidenceInterval wilson_interval(int64_t count, int64_t runs);

#endif
