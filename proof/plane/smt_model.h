// A claim's starts and steps in SMT-LIB 2. They are written from the manual's definitions, and share no code with the
// checker, so a solver that confirms a certificate also confirms the checker's zones and its handling of arcs.
#ifndef ASKEW_PLANE_SMT_MODEL_H
#define ASKEW_PLANE_SMT_MODEL_H

#include "proof/claim.h"

// Defines `in-range`, `start`, `gathered`, and for each robot R `stepR`, `keepsR` and `endsR`.
void smt_model_write(const Claim *claim, Text *out);

void smt_write_fraction(Fraction fraction, Text *out);
// `phi` is the name of the variable.
void smt_write_angle(RuleAngle angle, const char *phi, Text *out);

#endif
