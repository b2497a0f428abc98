// Tells a counterexample of many robots step by step, in global coordinates.
#ifndef ASKEW_ANALYSIS_CHECK_MANY_STORY_H
#define ASKEW_ANALYSIS_CHECK_MANY_STORY_H

#include "search/many/confirm.h"

// Plays the script once more. Fails if the oracle fails, or if the outcome differs from the confirmed one.
bool many_story_tell(const Scenario *script, const Confirmation *confirmation, Oracle oracle, Text *out, Error *error);

#endif
