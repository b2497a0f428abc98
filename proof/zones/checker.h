// Checks the evidence of a proof by directions.
//
// Such a proof trusts this folder, and also `check` and `check_piece` in plane/method.c, which decide acceptance: they
// require that every piece holds for its whole span, and that the spans cover the claim's range. Like every proof, it
// also trusts proof.c, claim.c and the readers of JSON and rules. See "What is trusted" in docs/prove.md.
#ifndef ASKEW_PROOF_ZONES_CHECKER_H
#define ASKEW_PROOF_ZONES_CHECKER_H

#include "proof/method.h"
#include "proof/zones/piece.h"

// Checks the piece at its sample only. If it holds there, sample_holds_for then tells whether it also holds for the
// piece's span.
ProofStatus piece_check(Piece *piece, Progress progress, Error *error);

// Whether the spans, in this order, lie end to end and make up exactly the claim's range.
bool spans_cover_range(const Claim *claim, const PhiSpan *spans, size_t count);

#endif
