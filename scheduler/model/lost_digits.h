// Recognises a target that is a rounded copy of the point that it was aimed at.
#ifndef ASKEW_LOST_DIGITS_H
#define ASKEW_LOST_DIGITS_H

#include "base/geometry.h"

// `miss` is how far each coordinate is off. True if the target has too few digits to come any nearer: in decimal, or
// as a 32-bit float.
bool has_lost_digits(Vec2 target, Vec2 miss);

#endif
