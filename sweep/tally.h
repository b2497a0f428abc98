// Counts verdicts, in all and for each setting, and reports their rates.
#ifndef ASKEW_TALLY_H
#define ASKEW_TALLY_H

#include "proto/summary.h"

// Beyond this many, a summary has only the totals, which keeps memory flat.
enum { MAX_LISTED_SETTINGS = 1000 };

typedef struct {
    int64_t runs, cycles, rounds;
    int64_t outcomes[OUTCOME_COUNT];
    int64_t lone_survivors; // runs that gathered or converged only since one robot was left
    int64_t lost_digits;    // runs in which a target just missed a robot
} Counts;

typedef struct {
    char *settings; // owned: the cells of all axes, or of the first ones
    Counts counts;
} Group;

// Starts as {0}. The runs of one setting come one after another.
typedef struct {
    Counts total;
    Group *groups; // owned
    int group_count;
    bool has_too_many_groups;
    bool lacks_rounds;                // its rows are short
    int64_t faults[FAULT_KIND_COUNT]; // that fired
} Tally;

void tally_add_run(Tally *tally, const char *settings, const Summary *summary);
void tally_add(Tally *tally, const Tally *later);
void tally_free(Tally *tally);

typedef struct {
    double low, high;
} ConfidenceInterval;

// Wilson's score interval at 95%, which keeps a width at 0 and at all of the runs.
ConfidenceInterval wilson_interval(int64_t count, int64_t runs);

#endif
