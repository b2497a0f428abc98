// Looks briefly at every phi of a range, for those that deserve the full search for two robots.
//
// A greater phi gives the adversary more, so an algorithm that ignores phi needs only the greatest searched. One that
// is told phi may be wrong in any narrow band. But right and wrong part where its sectors and angles cross one another,
// so a stretch in which they change evenly needs only its two ends searched.
#ifndef ASKEW_PAIR_SURVEY_H
#define ASKEW_PAIR_SURVEY_H

#include "analysis/check/request.h"

// `phis` rise. Sets `deserves` for some of them. Gives EXIT_OK, also once the deadline has passed, or the code of a
// failure.
int pair_survey(CheckRequest *request, const double *phis, int count, bool *deserves, Error *error);

#endif
