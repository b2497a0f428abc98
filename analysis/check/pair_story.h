// Tells a counterexample round by round, or the beginning of an execution that seems endless, in the paper's terms.
#ifndef ASKEW_PAIR_STORY_H
#define ASKEW_PAIR_STORY_H

#include "proto/oracle.h"
#include "search/pair/finding.h"

// Plays the finding's scenario once more. Fails as the oracle does.
bool pair_story_tell(const Finding *finding, Oracle oracle, Text *out, Error *error);

#endif
