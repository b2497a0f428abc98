// Closes a loop that nearly closes.
#ifndef ASKEW_SOLVE_H
#define ASKEW_SOLVE_H

#include "search/pair/lasso.h"

// Adjusts the start, the deviations and the shares that are not pinned, so that the loop closes with every look in
// its piece. Gives the grade of the result, which it leaves in the lasso.
Grade solve_numbers(Search *search, Lasso *lasso);

// Repeats the loop, in case it draws the pose to one that it keeps, and moves the loop's beginning there.
Grade solve_by_repeating(Search *search, Lasso *lasso);

#endif
