// What a robot saw and answered, as JSON.
#ifndef ASKEW_VIEWER_LOOK_H
#define ASKEW_VIEWER_LOOK_H

#include "view/history/history.h"

// The field `look`: the latest up to event `at` of that robot, or of any where it is -1. Nothing if there is none.
void look_write_field(History *history, size_t at, int robot, Text *out);
// An array of what one of two robots does in each direction.
void look_write_sectors(History *history, int light, int other_light, Text *out);

#endif
