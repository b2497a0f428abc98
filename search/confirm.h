// The one way in which a search's proposal becomes a counterexample: it is played as `askew run` would play it, with
// the algorithm's real answers, and the model gives the verdict.
#ifndef ASKEW_SEARCH_CONFIRM_H
#define ASKEW_SEARCH_CONFIRM_H

#include "proto/oracle.h"
#include "proto/scenario.h"
#include "proto/summary.h"

// What a failure needs, besides the algorithm. See diagnosis.h.
enum { DEPENDS_ON_UNIT = 1, DEPENDS_ON_ROUNDING = 2 };
enum { ALL_DEPENDENCIES = 2 }; // their number

// Starts as {0}, which confirms nothing.
typedef struct {
    Summary summary;       // its outcome is OUTCOME_OPEN if the script is illegal
    size_t steps;          // how many of the script's steps before the loop were played
    double multiple, turn; // how a pass of the loop scales the configuration, and by how many degrees it rotates it
    unsigned depends_on;   // see diagnosis.h
    bool is_diagnosed;     // so `depends_on` is final
} Confirmation;

// Plays the script for `max_cycles` looks or, if it has a loop, up to the first pass that can close. Adds the number of
// questions that it asked to `*questions`. Returns false only if the oracle fails.
bool script_confirm(const Scenario *script, Oracle oracle, Confirmation *confirmation, int64_t *questions,
                    Error *error);

// A start that already breaks an invariant, or that the judge rejects, says nothing about the algorithm.
static inline bool confirmation_refutes(const Confirmation *confirmation) {
    return confirmation->summary.refutation.evidence && confirmation->summary.cycles > 0;
}

// A failure of the algorithm itself tells the user more than one of its arithmetic.
static inline int confirmation_count_dependencies(const Confirmation *confirmation) {
    return __builtin_popcount(confirmation->depends_on);
}

// Whether the script fails in doubles, but rounding may be the cause. A loop that clearly creeps does not count, since
// it is only a proposal that did not work out.
static inline bool confirmation_doubts_failure(const Confirmation *confirmation) {
    return confirmation->summary.doubted_failure && !confirmation->summary.refutation.creeps;
}

#endif
