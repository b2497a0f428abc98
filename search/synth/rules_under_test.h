// One instance of a template in its model, as the random walks and the normal form take it.
#ifndef ASKEW_SEARCH_SYNTH_RULES_UNDER_TEST_H
#define ASKEW_SEARCH_SYNTH_RULES_UNDER_TEST_H

#include "proto/scenario.h"
#include "search/synth/sector_map.h"

typedef struct {
    const Scenario *model;
    const Rules *rules;
    const SectorMap *sectors;  // of those rules, with the model's colours and phi
    uint64_t excluded_sectors; // no look of a walk may fall in a sector whose `rule_bit` is in this mask
} RulesUnderTest;

#endif
