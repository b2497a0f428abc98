// Finds the pieces that cover a claim's range of phi.
#ifndef ASKEW_PROOF_PLANE_COVERING_H
#define ASKEW_PROOF_PLANE_COVERING_H

#include "proof/method.h"

// The `find` of METHOD_DIRECTIONS.
ProofStatus covering_find(const Claim *claim, Progress progress, Text *evidence, ProofExplanation *explanation);

#endif
