// How far apart the robots are, at any order of magnitude.
#ifndef ASKEW_VIEW_HISTORY_GAP_H
#define ASKEW_VIEW_HISTORY_GAP_H

#include "scheduler/model/world.h"

// Returns the first robot that counts for the verdict, or 0 if none does.
int first_correct_robot(const World *world);

// Returns the largest distance between two robots that count for the verdict. With more than two robots the result may
// be up to 0.5% too small.
Wide gap_of(const World *world);

double wide_log10(Wide size);
// Writes the size with three significant digits, such as 0.125 or 7.08e-1506.
void text_add_size(Text *text, Wide size);

#endif
