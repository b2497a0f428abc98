// The kind of task that searches by hill climbing.
#ifndef ASKEW_SEARCH_MANY_HILL_CLIMB_H
#define ASKEW_SEARCH_MANY_HILL_CLIMB_H

#include "search/many/task.h"

// Runs until the task is done. Returns false only if the oracle fails.
bool hill_climb_run(ManyTask *task, Objective objective);

#endif
