// One moment of a run, as JSON.
#ifndef ASKEW_VIEW_WEB_SCENE_H
#define ASKEW_VIEW_WEB_SCENE_H

#include "view/history/history.h"

// Adds to an open object the moment after event `at`, in coordinates that are scaled to fit it. The members also say
// where the robots were at event `from`, and describe the latest look of `robot`, or of the event's own robot if
// `robot` is -1.
void scene_write_fields(History *history, size_t at, size_t from, int robot, Text *out);

#endif
