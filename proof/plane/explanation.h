// Why rules gather, or where their proof is stuck, for people.
#ifndef ASKEW_PLANE_EXPLANATION_H
#define ASKEW_PLANE_EXPLANATION_H

#include "proof/plane/ranking.h"

// For a piece that holds.
void explain_piece(const Piece *piece, Text *out);
void explain_stuck(const Exploration *exploration, const Ranking *ranking, Text *out);

// Such as "[0, 22.5)".
void span_write(PhiSpan span, Text *out);

#endif
