// Tells a counterexample of two robots round by round, or the beginning of an execution that seems endless. It uses the
// terms of Izumi et al., such as the states Approach, Wait and Rotate.
#ifndef ASKEW_ANALYSIS_CHECK_PAIR_STORY_H
#define ASKEW_ANALYSIS_CHECK_PAIR_STORY_H

#include "proto/oracle.h"
#include "search/pair/finding.h"

// Plays the finding's scenario once more. Fails if the oracle fails, or if a step is illegal.
bool pair_story_tell(const Finding *finding, Oracle oracle, Text *out, Error *error);

#endif
