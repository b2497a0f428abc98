// The normal form of rules under their symmetries.
#ifndef ASKEW_SEARCH_SYNTH_SYMMETRY_H
#define ASKEW_SEARCH_SYNTH_SYMMETRY_H

#include "search/synth/rules_under_test.h"
#include "search/synth/schedule.h"

// The map from rules to their normal form. It reflects first, and then rotates.
typedef struct {
    bool reflects;
    double rotation;             // in degrees
    int colors[MAX_RULE_COLORS]; // the new name of each colour
} Symmetry;

// Replaces `text` by the normal form, in which phi has its value. Returns false if the rules have too many sectors or
// too fine angles, or if the normal form is too long.
bool symmetry_normalize(const RulesUnderTest *under_test, Symmetry *symmetry, Text *text);

// The same, but it removes only the differences in writing, so the result gives the same answers as the rules.
bool symmetry_simplify(const RulesUnderTest *under_test, Text *text);

// Converts a schedule for the normal form into one for the original rules.
void symmetry_undo(const Symmetry *symmetry, Schedule *schedule);

#endif
