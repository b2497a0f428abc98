// Which robots stand behind others.
#ifndef ASKEW_SIGHT_LINES_H
#define ASKEW_SIGHT_LINES_H

#include "base/wide.h"

// Doubles seldom put three points exactly on a line, so directions this close, in radians, are one.
#define LINE_RESOLUTION 0x1p-40

// `gaps` lead from an observer to the robots. One is hidden by a nearer one in its direction, but not by one on its own
// point or on the observer's.
void find_hidden(const WideVec *gaps, int count, bool *hidden);

#endif
