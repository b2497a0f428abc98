// What a proof by directions rests on, as questions in linear real arithmetic for an outside solver.
#ifndef ASKEW_PLANE_OBLIGATIONS_H
#define ASKEW_PLANE_OBLIGATIONS_H

#include "proof/claim.h"

// The `write_smt` of METHOD_DIRECTIONS.
void obligations_write(const Claim *claim, const cJSON *evidence, Text *out);

#endif
