// Why steps cannot go on for ever where the robots' line turns only one way: the turning lemma of docs/prove.md.
#ifndef ASKEW_ZONES_SENSE_H
#define ASKEW_ZONES_SENSE_H

#include "proof/zones/transition.h"

typedef enum { SENSE_NONE, SENSE_LEFT, SENSE_RIGHT, SENSE_COUNT } Sense;

typedef enum {
    EFFECT_BREAKS, // the lemma does not allow this step
    EFFECT_KEEPS,
    EFFECT_ENDS // it allows it, and only finitely often
} SenseEffect;

// `margin` is positive: the least angle between the line and a move by head, where it matters.
SenseEffect sense_effect(System *system, Sense sense, Angle margin, const Transition *transition);

#endif
