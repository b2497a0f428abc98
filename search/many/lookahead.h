// The kind of task that looks ahead, to keep the robots from forming a tower.
#ifndef ASKEW_SEARCH_MANY_LOOKAHEAD_H
#define ASKEW_SEARCH_MANY_LOOKAHEAD_H

#include "search/many/task.h"

// Runs until the task is done. Returns false only if the oracle fails.
bool lookahead_run(ManyTask *task);

#endif
