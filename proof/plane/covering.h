// Covers a range of phi with pieces. Each is found at one sample, and reaches as far as its check holds.
#ifndef ASKEW_PLANE_COVERING_H
#define ASKEW_PLANE_COVERING_H

#include "proof/method.h"

// The `find` of METHOD_DIRECTIONS.
ProofStatus covering_find(const Claim *claim, Progress progress, Text *evidence, Account *account);

#endif
