// The entry to the search with many robots: a list of numbered tasks, with the cheapest and most promising first.
#ifndef ASKEW_SEARCH_MANY_PLAN_H
#define ASKEW_SEARCH_MANY_PLAN_H

#include "search/many/task.h"

// The number of tasks grows with the square of the depth. A depth of 0 means the few tasks of a quick check.
int plan_task_count(const SearchSpace *space, int depth);

// `result` must start as {0}. Returns false only if the oracle fails, and `result` then holds what was tried so far.
bool plan_run_task(const SearchSpace *space, int number, Oracle oracle, ManyTaskResult *result, Error *error);

#endif
