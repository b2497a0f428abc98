// A quick search for a counterexample to rules, by random walks. It finds most counterexamples in microseconds. If it
// finds none, that proves nothing.
#ifndef ASKEW_SEARCH_SYNTH_RANDOM_WALK_H
#define ASKEW_SEARCH_SYNTH_RANDOM_WALK_H

#include "search/synth/refutation.h"
#include "search/synth/rules_under_test.h"

enum { MAX_SUCCESSFUL_WALKS = 48 };

// The numbers of walks that have refuted some rules. Such a walk often refutes similar rules too. Starts as {0}.
typedef struct {
    int numbers[MAX_SUCCESSFUL_WALKS]; // the most recent success comes first
    int count;
} SuccessfulWalks;

// Tries some simple walks, the successful ones, and then a fixed sequence of walks until it has drawn about
// `segment_budget` segments. `refutation` must be empty. If the result is true, it holds a confirmed counterexample.
bool random_walk_refutes(const RulesUnderTest *under_test, int segment_budget, SuccessfulWalks *successful,
                         RuleRefutation *refutation);

#endif
