// What the parts of shrinking share: the best counterexample so far, and the test of a simpler one.
#ifndef ASKEW_MANY_SHRINKER_H
#define ASKEW_MANY_SHRINKER_H

#include "search/many/confirm.h"
#include "search/many/space.h"

typedef struct {
    const Space *space;
    Oracle oracle;
    Scenario *best;
    Confirmation *confirmation;
    Scenario draft;     // a copy of the best, to change and then to offer
    int64_t most_looks; // of one execution
    int64_t looks, budget;
    bool has_failed;   // the oracle
    bool keeps_robots; // it failed with fewer
    Error *error;
} Shrinker;

static inline bool shrinker_goes_on(const Shrinker *shrinker) {
    return !shrinker->has_failed && shrinker->looks < shrinker->budget;
}

// The draft becomes the best if it fails in the same way. Either way the draft is then a new copy of the best.
bool shrinker_offer(Shrinker *shrinker);

#endif
