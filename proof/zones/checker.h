// Checks evidence in one pass over its regions. This folder is all that a proof by directions has to trust.
#ifndef ASKEW_ZONES_CHECKER_H
#define ASKEW_ZONES_CHECKER_H

#include "proof/method.h"
#include "proof/zones/piece.h"

// Whether the piece holds at its sample. The sample then tells for which other phi it does.
ProofStatus piece_check(Piece *piece, Progress progress, Error *error);

// Whether the spans lie end to end, and make up the claim's range.
bool spans_make_range(const Claim *claim, const PhiSpan *spans, size_t count);

#endif
