// Which robots stand behind others.
#ifndef ASKEW_SCHEDULER_MODEL_SIGHT_LINES_H
#define ASKEW_SCHEDULER_MODEL_SIGHT_LINES_H

#include "base/wide.h"

// Three points given as doubles are seldom exactly collinear, so directions within this many radians count as equal.
#define LINE_RESOLUTION 0x1p-40

// Sets hidden[i] for each robot that is behind a nearer one. `gaps` are the vectors from the observer to the robots.
// Robots on one point do not hide each other, and a robot on the observer's point hides nobody.
void find_hidden(const WideVec *gaps, int count, bool *hidden);

#endif
