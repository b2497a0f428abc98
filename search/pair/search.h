// Searches the executions of two robots for one in which they never gather. The algorithm is a black box.
//
// It is charted first (chart.h). Each exploration then builds a graph of poses by playing turns on the model (graph.h),
// and takes fair cycles from it (proposals.h). Nearby poses share a node, so a cycle is only a proposal: it counts once
// it has been closed (solve.h) and has been played with the algorithm's own answers (lasso.h, script.h). Where none
// closes, long executions (endless.h) and seeded runs (random_runs.h) may still raise a doubt.
#ifndef ASKEW_SEARCH_H
#define ASKEW_SEARCH_H

#include "search/pair/finding.h"
#include "search/pair/question.h"

enum { MAX_SEARCH_COLORS = 32, MAX_DEPTH = 16 };

// Depths under 1. A glance takes only the cheap explorations, and a skim only their beginnings, on a rough chart.
enum { DEPTH_GLANCE = 0, DEPTH_SKIM = -1 };

// Whether this search can take the scenario, given at most MAX_SEARCH_COLORS colours.
bool search_covers(const Scenario *model);

// False if it was halted; the finding then has what was found until then. Free it either way.
bool search_run(const Scenario *model, int depth, Oracle oracle, Progress progress, Finding *finding, Error *error);

#endif
