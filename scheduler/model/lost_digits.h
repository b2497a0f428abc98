// Recognises a target that is a rounded copy of the point that it was aimed at.
#ifndef ASKEW_SCHEDULER_MODEL_LOST_DIGITS_H
#define ASKEW_SCHEDULER_MODEL_LOST_DIGITS_H

#include "base/geometry.h"

// Whether the target has too few digits, in decimal or as a 32-bit float, to come any nearer to the point that it
// misses. `miss` is the difference between the two.
bool has_lost_digits(Vec2 target, Vec2 miss);

#endif
