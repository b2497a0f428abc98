// Looks for the evidence at one phi.
#ifndef ASKEW_PLANE_PIECE_SEARCH_H
#define ASKEW_PLANE_PIECE_SEARCH_H

#include "proof/method.h"
#include "proof/zones/piece.h"

// Gives a piece that has no span and is not yet checked, or else says why there is none. Free it in any case.
ProofStatus piece_find(const Claim *claim, Fraction phi, Progress progress, Piece *piece, Text *why_not);

// A JSON object, with a line for each region.
void piece_write(const Piece *piece, Text *out);

#endif
