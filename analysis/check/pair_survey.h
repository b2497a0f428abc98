// Looks briefly at every phi of a range, to find those that need the full search for two robots.
#ifndef ASKEW_ANALYSIS_CHECK_PAIR_SURVEY_H
#define ASKEW_ANALYSIS_CHECK_PAIR_SURVEY_H

#include "analysis/check/options.h"
#include "analysis/check/phi_range.h"

// `phis` are in rising order, and `needs_search` has an entry for each, which starts as false. Shows its progress on
// the terminal. Returns EXIT_OK, EXIT_UNDECIDED if the time limit ended the survey early, or the code of a failure.
int pair_survey(ModelFactory models, const CheckOptions *options, const double *phis, int count, bool *needs_search,
                Error *error);

#endif
