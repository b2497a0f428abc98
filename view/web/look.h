// What a robot saw and answered, as JSON.
#ifndef ASKEW_VIEW_WEB_LOOK_H
#define ASKEW_VIEW_WEB_LOOK_H

#include "view/history/history.h"

// Adds the member `look`: the robot's latest look up to event `at`, or any robot's if `robot` is -1. Adds nothing if
// there is no such look.
void look_write_field(History *history, size_t at, int robot, Text *out);
// Writes an array of what one of two robots does in each direction.
void look_write_sectors(History *history, int light, int other_light, Text *out);

#endif
