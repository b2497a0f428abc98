// Revisions of the trace format. A revision changes when verdicts are given, and how the seeded adversaries choose.
// A stored trace must replay as it was recorded, so each rule that a revision introduced is named here, and the model
// asks by that name. Nothing else compares revision numbers.
#ifndef ASKEW_REVISION_H
#define ASKEW_REVISION_H

#include <stdbool.h>

// The start line of a trace gives its revision. Traces of revision 1 have no such field.
enum { FIRST_REVISION = 1, CURRENT_REVISION = 2 };

// The round-robin and lazy adversaries keep to the bound k. Before, only the random adversary did.
static inline bool revision_bounds_every_adversary(int revision) {
    return revision >= 2;
}

// Robots with lights are at rest only if no colour that they go on to show makes one of them move.
static inline bool revision_rest_follows_lights(int revision) {
    return revision >= 2;
}

// Robots have converged only once each has confirmed it with a later look. Before, coming within eps was enough.
static inline bool revision_confirms_convergence(int revision) {
    return revision >= 2;
}

// A success that rounding may have caused is `undecided`, with the reason `precision`.
static inline bool revision_doubts_rounded_success(int revision) {
    return revision >= 2;
}

// A loop does not close if one of its moves was cut so short that the tolerance hides it, unless the loop grows.
static inline bool revision_loop_checks_short_cuts(int revision) {
    return revision >= 2;
}

// A loop rests in the goal if no correct robot moved in it. Before, no robot at all could move.
static inline bool revision_loop_ignores_faulty_moves(int revision) {
    return revision >= 2;
}

// Where frames turn freely, a loop may close on a rotated copy of its first configuration.
static inline bool revision_loop_may_rotate(int revision) {
    return revision >= 2;
}

#endif
