// Decides one instance of a template: proved, refuted or undecided.
#ifndef ASKEW_ANALYSIS_SYNTH_DECIDER_H
#define ASKEW_ANALYSIS_SYNTH_DECIDER_H

#include "analysis/synth/problem.h"
#include "analysis/synth/rule_row.h"
#include "base/cancel.h"
#include "search/synth/block_search.h"
#include "search/synth/random_walk.h"

typedef struct CachedVerdict CachedVerdict;

// Set the first two fields and zero the rest.
typedef struct {
    const SynthProblem *problem;
    const CancelToken *cancel;
    CachedVerdict **cache;            // owned
    SuccessfulWalks successful_walks; // clear them at the start of a batch
    Scenario model;
    Rules rules;
    SectorMap sectors;
    Text text;
    Error error; // why it stopped early
} Decider;

// Sets `rules` and `model` to those of the instance.
void decider_load_instance(Decider *decider, const int *picks);

// With INSTANCE_REFUTED it fills in `refutation`, and with INSTANCE_NOT_REFUTED `decision`.
InstanceResult decider_decide(Decider *decider, const VariantSet *block, const int *picks, RuleRefutation *refutation,
                              Decision *decision);

// For the instance that it has just proved: raises the decision's phi to the highest one in the problem's range for
// which there is a proof. Returns false if it was cancelled.
bool decider_widen(Decider *decider, Decision *decision);

void decider_free(Decider *decider);

#endif
