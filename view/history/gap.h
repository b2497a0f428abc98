// How far apart the robots are, at any order of magnitude.
#ifndef ASKEW_GAP_H
#define ASKEW_GAP_H

#include "scheduler/model/world.h"

// The first robot that verdicts speak of.
int first_correct_robot(const World *world);

// The largest distance between two such robots. Among more than two, it may be another pair's that is within 0.5%.
Wide gap_of(const World *world);

double wide_log10(Wide size);
// Three digits for people, such as 0.125 or 7.08e-1506.
void text_add_size(Text *text, Wide size);

#endif
