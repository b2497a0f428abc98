// Searches the executions of two robots for one in which they never gather. search.c has an overview.
#ifndef ASKEW_SEARCH_PAIR_SEARCH_H
#define ASKEW_SEARCH_PAIR_SEARCH_H

#include "search/pair/finding.h"
#include "search/pair/question.h"

enum { MAX_SEARCH_COLORS = 32, MAX_DEPTH = 16 };

// Depths below 1. DEPTH_QUICK runs only the first, cheap explorations. DEPTH_MINIMAL runs only a small part of those,
// on a coarse answer map.
enum { DEPTH_QUICK = 0, DEPTH_MINIMAL = -1 };

// Whether this search supports the scenario. The caller must also check that it has at most MAX_SEARCH_COLORS colours.
bool pair_search_supports(const Scenario *model);

// Returns false if the oracle failed or the work was cancelled. The finding then has what was found up to that point.
// The caller frees it in either case.
bool pair_search_run(const Scenario *model, int depth, Oracle oracle, Progress progress, Finding *finding,
                     Error *error);

#endif
