// Makes a counterexample small: few robots, few steps and round numbers.
#ifndef ASKEW_MANY_SHRINK_H
#define ASKEW_MANY_SHRINK_H

#include "search/many/confirm.h"
#include "search/many/space.h"

// The script and its confirmation hold a counterexample also after the oracle has failed.
bool script_shrink(const Space *space, Oracle oracle, Scenario *script, Confirmation *confirmation, Error *error);

#endif
