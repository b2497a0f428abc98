// The result of a search for two robots: what it found, and what it tried.
#ifndef ASKEW_SEARCH_PAIR_FINDING_H
#define ASKEW_SEARCH_PAIR_FINDING_H

#include "proto/scenario.h"
#include "proto/summary.h"

// An execution is taken to be infinite after LONG_EXECUTION_TURNS turns. A finding includes at most MAX_REPORTED_TURNS
// of it.
enum { LONG_EXECUTION_TURNS = 10000, MAX_REPORTED_TURNS = 1000 };

// Whether there is a counterexample, and of which kind. A greater value is a better counterexample.
typedef enum {
    REFUTATION_NONE,
    REFUTATION_IN_THE_LIMIT, // the loop approaches a boundary forever, or needs tiny cuts (simulation.h)
    REFUTATION_EXACT         // the loop closes to within rounding, or the robots deadlock
} Refutation;

// Why an execution seems to fail although no loop closes.
typedef enum {
    UNDECIDED_NONE,
    UNDECIDED_NEVER_MET, // the robots did not gather for as long as the search followed them
    UNDECIDED_WANDERING, // the same, and the line between them kept rotating
    UNDECIDED_PRECISION  // they converged until rounding could not be told from an arrival
} UndecidedReason;

typedef struct {
    int directions;       // probed for each pair of lights
    int boundaries, rays; // in total
    int distances, sampled_distances, distance_exponent;
    int frames; // the most pairs of static deviations that one exploration tried
    int runs;   // random runs that gathered
    bool cuts;
    int64_t probes, configurations, turns, cycles_tried;
} Coverage;

typedef struct {
    Refutation refutation;
    UndecidedReason undecided; // set only if there is no refutation
    Scenario scenario;         // owned; valid if either of the above is set
    Outcome outcome;           // deadlock or cycle, for a refutation
    double multiple;           // the factor by which one pass of the loop scales the configuration
    bool lost_digits;          // the answers are rounded, so targets just miss the robot that they aim at
    Coverage coverage;
} Finding;

// Frees the scenario, and resets the finding to having found nothing. The coverage stays.
static inline void finding_free(Finding *finding) {
    if (finding->refutation || finding->undecided) {
        scenario_free(&finding->scenario);
    }
    finding->refutation = REFUTATION_NONE;
    finding->undecided = UNDECIDED_NONE;
}

#endif
