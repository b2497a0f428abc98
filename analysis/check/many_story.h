// Tells a counterexample of many robots step by step, in the plane's own coordinates.
#ifndef ASKEW_MANY_STORY_H
#define ASKEW_MANY_STORY_H

#include "search/many/confirm.h"

// Plays the script once more. Fails as the oracle does, or if the script no longer ends as it did.
bool many_story_tell(const Scenario *script, const Confirmation *confirmation, Oracle oracle, Text *out, Error *error);

#endif
