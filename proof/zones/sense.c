#include "proof/zones/sense.h"

static SenseEffect effect_of_look(System *system, bool left, Angle margin, const Transition *transition) {
    const Case *to = transition->to;
    int move = MOVE_0 + transition->robot;
    int side = to->shape.side[move];
    if (side == SIDE_ZERO || side == SIDE_BEHIND) {
        return EFFECT_KEEPS;
    }
    if (side != (left ? SIDE_LEFT : SIDE_RIGHT)) {
        return EFFECT_BREAKS;
    }
    if (system->claim->rules.items[transition->rule].move != MOVE_HEAD) {
        return EFFECT_ENDS;
    }
    Sample *sample = &system->sample;
    int outer = left ? move : GAP, inner = left ? GAP : move;
    if (!zone_implies(&to->zone, sample, inner, outer, at_most(angle_negated(margin)))) {
        return EFFECT_BREAKS;
    }
    Bound clear = at_most(angle_sum(whole_degrees(sample, 180), angle_negated(margin)));
    return system->frames_are_kept || zone_implies(&to->zone, sample, outer, inner, clear) ? EFFECT_ENDS : EFFECT_KEEPS;
}

SenseEffect sense_effect(System *system, Sense sense, Angle margin, const Transition *transition) {
    bool left = sense == SENSE_LEFT;
    if (sense == SENSE_NONE || transition->action == ACTION_SHOW) {
        return EFFECT_KEEPS;
    }
    if (transition->action == ACTION_LOOK) {
        return effect_of_look(system, left, margin, transition);
    }
    // gap - axis has risen by GAP - EARLIER_GAP - winding.
    const Case *to = transition->to;
    bool follows = left
                       ? zone_implies(&to->zone, &system->sample, EARLIER_GAP, GAP, at_most(angle_negated(to->winding)))
                       : zone_implies(&to->zone, &system->sample, GAP, EARLIER_GAP, at_most(to->winding));
    return !follows ? EFFECT_BREAKS : transition->action == ACTION_CUT ? EFFECT_ENDS : EFFECT_KEEPS;
}
