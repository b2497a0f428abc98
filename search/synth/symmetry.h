// Rules that differ only in how they are written, by the names of their colours, by a reflection, or by a turn of the
// whole compass, have the same executions. This gives them one normal form.
#ifndef ASKEW_SYMMETRY_H
#define ASKEW_SYMMETRY_H

#include "search/synth/walk.h"

// From rules to their normal form: reflect, then turn, and rename the colours.
typedef struct {
    bool reflects;
    double turn;
    int colors[MAX_RULE_COLORS];
} Symmetry;

// Replaces `text` by the normal form, in which phi is filled in. False for rules that it does not handle.
bool symmetry_normalize(const Subject *subject, Symmetry *symmetry, Text *text);

// Turns a schedule for the normal form into one for the rules.
void symmetry_undo(const Symmetry *symmetry, Schedule *schedule);

#endif
