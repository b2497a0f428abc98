// Finds the smallest phi at which an algorithm is refuted.
#ifndef ASKEW_THRESHOLD_H
#define ASKEW_THRESHOLD_H

#include "analysis/check/request.h"

#define THRESHOLD_STEP 0.125 // degrees

// Starts as {0}.
typedef struct {
    double low, high;
    bool refuted, doubted, survived, out_of_time; // which of these there are
    Check refutation;                             // at the threshold
    Check doubt;                                  // the lowest phi that is undecided, if that is below it
    Check survival;                               // one step below both, or at `high`
    Check unfinished;                             // the one that the time limit ended
    Text searched;                                // each phi that had the full search, as "0,30.5"
    int checks;
} Threshold;

// Reads LO:HI.
bool threshold_read_range(Threshold *threshold, const char *range, Error *error);

// Gives EXIT_REFUTED if there is a threshold, else EXIT_OK, or the code of a failure. Free the threshold in any case.
int threshold_find(Threshold *threshold, CheckRequest *request, Error *error);
void threshold_free(Threshold *threshold);

// The one that decides the verdict.
static inline Check *threshold_deciding_check(Threshold *threshold) {
    return threshold->refuted       ? &threshold->refutation
           : threshold->doubted     ? &threshold->doubt
           : threshold->out_of_time ? &threshold->unfinished
                                    : &threshold->survival;
}

// `,"threshold":...,"survived_at":...,"undecided_at":...,"searched_at":[...]`
void threshold_write_fields(const Threshold *threshold, Text *out);
void threshold_write_text(const Threshold *threshold, Text *out);

#endif
