// One moment of a run, as JSON.
#ifndef ASKEW_SCENE_H
#define ASKEW_SCENE_H

#include "view/history/history.h"

// An object's first fields: the moment after event `at`, in coordinates that fit it. They tell where the robots were at
// event `from`, and have the latest look of `robot`, or of the event's own where that is -1.
void scene_write_fields(History *history, size_t at, size_t from, int robot, Text *out);

#endif
