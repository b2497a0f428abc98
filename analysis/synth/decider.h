// Decides one instance: by a quick search, or else by the prover and then the search of `askew check`. It remembers
// those dearer verdicts by the rules' normal form, and what it answers does not depend on what it remembers.
#ifndef ASKEW_DECIDER_H
#define ASKEW_DECIDER_H

#include "analysis/synth/family.h"
#include "analysis/synth/rule_row.h"
#include "base/cancel.h"
#include "search/synth/sieve.h"
#include "search/synth/walk.h"

typedef struct Ruling Ruling;

// Set the first two fields and zero the rest.
typedef struct {
    const Family *family;
    const CancelToken *cancel;
    Ruling **rulings; // owned
    LuckyWalks lucky; // clear them at the start of a batch
    Scenario model;
    Rules rules;
    SectorMap sectors;
    Text text;
    Error error; // why it halted
} Decider;

// Gives `rules` and `model` the instance's values.
void decider_take_up(Decider *decider, const int *picks);

// With SIFTED_REFUTED it fills in `evidence`, and with SIFTED_KEPT `decision`.
Sifted decider_decide(Decider *decider, const BlockSide *block, const int *picks, Evidence *evidence,
                      Decision *decision);

// For the instance that it has just proved: raises the decision's phi as far up the family's range as is proved.
// False if it was halted.
bool decider_widen(Decider *decider, Decision *decision);

void decider_free(Decider *decider);

#endif
