// Pieces as JSON. docs/prove.md describes the format.
#ifndef ASKEW_ZONES_EVIDENCE_H
#define ASKEW_ZONES_EVIDENCE_H

#include "proof/method.h"
#include "proof/zones/piece.h"

#include <stddef.h>

extern const char *const DIRECTION_NAMES[STATE_DIRECTIONS];
extern const char *const SENSE_NAMES[];
#define SIDE_LETTERS "0ALBR"

// The members of a shape that are pairs of numbers. A pair of zeros is not written.
typedef struct {
    const char *name;
    size_t offset;
} ShapePair;
extern const ShapePair SHAPE_PAIRS[7];

// Gives PROOF_FAILS for a piece that is well formed, but does not fit the claim. Free it in any case.
ProofStatus piece_read(const cJSON *item, const Claim *claim, Piece *piece, Error *error);

#endif
