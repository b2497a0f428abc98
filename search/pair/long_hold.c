#include "search/pair/long_hold.h"

#include "search/plane.h"

#include <string.h>

// In degrees.
#define LARGEST_STEP 4.0
#define SMALLEST_STEP 1e-6

// Beyond this factor, only the direction of the smaller vector matters.
#define WIDEST_SPAN 0x1p100

static double bounded_power(double base, int exponent) {
    double power = 1;
    for (; exponent; exponent /= 2) {
        power = clamp(exponent % 2 ? power * base : power, 1 / WIDEST_SPAN, WIDEST_SPAN);
        base = clamp(base * base, 1 / WIDEST_SPAN, WIDEST_SPAN);
    }
    return power;
}

// A piece that does not bend multiplies the gap by the same complex number at each turn.
static bool can_repeat(const Simulation *before, const Turn *turn, const Pose *reached) {
    int mover = turn->of[0].piece == NO_LOOK;
    const Part *part = &turn->of[mover];
    if (vec_is_zero(before->pose.rest[!mover]) || turn->of[!mover].advance != ADVANCE_HOLD ||
        part->advance != ADVANCE_STOP || part->share < 1 || vec_is_zero(before->pose.gap) ||
        vec_is_zero(reached->gap) || memcmp(before->pose.of, reached->of, sizeof reached->of) != 0) {
        return false;
    }
    const ChartPiece *piece = &before->chart->pieces[part->piece];
    double bearing = vec_direction(vec_scale(reached->gap, mover ? -1 : 1));
    return !piece_bends(piece) && fit_look(before->frames, mover, bearing, piece, 0).slack >= 0;
}

bool long_hold_extend(const Simulation *before, const KeyDirections *keys, const Turn *turn, Arrival *arrival) {
    Pose *pose = &arrival->pose;
    if (!can_repeat(before, turn, pose)) {
        return false;
    }
    Vec2 ratio = vec_ratio(pose->gap, before->pose.gap);
    double step = angle_signed(vec_argument(ratio));
    if (fabs(step) > LARGEST_STEP || fabs(step) < SMALLEST_STEP) {
        return false;
    }
    arrival->repeats = (int)ceil(key_directions_ahead(keys, vec_direction(pose->gap), step > 0 ? 1 : -1) / fabs(step));
    double held = vec_length(pose->rest[turn->of[1].piece == NO_LOOK]);
    double length = clamp(vec_length(pose->gap) * bounded_power(vec_length(ratio), arrival->repeats),
                          held / WIDEST_SPAN, held * WIDEST_SPAN);
    double size = pose_size(pose);
    pose->gap = vec_scale(vec_rotate(pose->gap, angle_normal(step * arrival->repeats)), length / vec_length(pose->gap));
    arrival->gain *= pose_size(pose) / size;
    return arrival->repeats > 0;
}
