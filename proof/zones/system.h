// A claim's rules and compass, in exact angles at one sample of phi.
#ifndef ASKEW_ZONES_SYSTEM_H
#define ASKEW_ZONES_SYSTEM_H

#include "proof/claim.h"
#include "proof/zones/state.h"

typedef struct {
    Bound from, to; // the cuts around its arc, with `from` in the first circle
    Angle heading;  // of its move, from the other robot's direction or, for head, from the x-axis
    Fraction scale; // not negative
} ExactRule;

typedef struct {
    const Claim *claim;
    Sample sample;
    Angle deviation;      // the largest
    bool frames_are_kept; // no robot's frame ever turns
    int axes;             // 2 under a static compass, else 1
    ExactRule *rules;
    Cuts sectors;  // of the direction in which a robot sees the other; no arc ends inside one
    Cuts cells[2]; // for each axis; borrowed, and set by the caller
} System;

// The rule's angle, in terms of the claim's phi.
bool claim_angle(const Claim *claim, RuleAngle written, RuleAngle *angle);

// Fails where the numbers are too long, or the rules' angles are not even multiples of the unit. Free it either way.
bool system_init(System *system, const Claim *claim, Fraction phi, int64_t unit);
void system_free(System *system);

enum { ON_ONE_POINT = -1, NO_RULE = -1 };

// The index of the first rule that matches in this sector.
int system_rule(const System *system, int own, int other, int sector);

// Sorts cuts of the first circle, drops repeats and adds both ends.
void cuts_complete(Cuts *cuts, Sample *sample);
void cuts_add(Cuts *cuts, const Sample *sample, Bound cut);

#endif
