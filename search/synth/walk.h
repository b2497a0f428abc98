// A quick search for a counterexample to rules. It takes random walks of episodes, and at each step solves for the
// fraction that would bring the robots' line back to where it once was. It finds most counterexamples in microseconds,
// and claims nothing where it finds none.
#ifndef ASKEW_SYNTH_WALK_H
#define ASKEW_SYNTH_WALK_H

#include "search/synth/evidence.h"
#include "search/synth/sector_map.h"

typedef struct {
    const Scenario *model;
    const Rules *rules;
    const SectorMap *sectors; // of those rules, with the model's colours and phi
    uint64_t shunned;         // the bits of sectors in which no look is to fall
} Subject;

enum { MOST_LUCKY = 48 };

// Walks have numbers, and one that refuted some rules often refutes their neighbours. Starts as {0}.
typedef struct {
    int numbers[MOST_LUCKY]; // the latest to succeed first
    int count;
} LuckyWalks;

// Tries the lucky walks, and then about so many episodes, always the same ones. On success, `evidence`, which held
// nothing, has been confirmed.
bool walk_refutes(const Subject *subject, int episodes, LuckyWalks *lucky, Evidence *evidence);

#endif
