// Takes a proposed cycle all the way to a counterexample, or rejects it.
#ifndef ASKEW_SETTLE_H
#define ASKEW_SETTLE_H

#include "search/pair/lasso.h"

// Closes it, shortens it and confirms it. It becomes the search's finding if it is better than what that holds.
Grade settle(Search *search, Lasso *lasso);

#endif
