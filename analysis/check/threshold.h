// Finds the smallest phi in a range at which an algorithm is refuted.
#ifndef ASKEW_ANALYSIS_CHECK_THRESHOLD_H
#define ASKEW_ANALYSIS_CHECK_THRESHOLD_H

#include "analysis/check/check.h"
#include "analysis/check/phi_range.h"

#define THRESHOLD_STEP 0.125 // degrees

// Starts as {0}.
typedef struct {
    PhiRange range;
    bool has_refutation, has_undecided, has_survival, out_of_time; // which of the next four are valid
    Check refutation;                                              // at the threshold
    Check undecided;                                               // at the lowest undecided phi below the threshold
    Check survival;                                                // one step below both, or at the top of the range
    Check unfinished;                                              // the check that the time limit ended
    double *searched_phis;                                         // owned: where the full search ran, in rising order
    int searched_count;
    int check_count;
} Threshold;

// Shows its progress on the terminal. Returns EXIT_REFUTED if there is a threshold and EXIT_OK if there is none, or
// the code of a check that failed. Free the threshold in any case.
int threshold_find(Threshold *threshold, PhiRange range, ModelFactory models, const CheckOptions *options,
                   Error *error);
void threshold_free(Threshold *threshold);

// The check that decides the verdict for the whole range.
static inline Check *threshold_deciding_check(Threshold *threshold) {
    return threshold->has_refutation  ? &threshold->refutation
           : threshold->has_undecided ? &threshold->undecided
           : threshold->out_of_time   ? &threshold->unfinished
                                      : &threshold->survival;
}

// Adds `threshold`, `survived_at`, `undecided_at` and `searched_at` to an open JSON object.
void threshold_write_fields(const Threshold *threshold, Text *out);
void threshold_write_text(const Threshold *threshold, Text *out);

#endif
