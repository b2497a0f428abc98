// What `askew prove` and `askew verify` both say of a claim and its proof.
#ifndef ASKEW_PROVE_WORDING_H
#define ASKEW_PROVE_WORDING_H

#include "proof/proof.h"

// The model on a line, and the rules below it.
void wording_add_claim(const Claim *claim, Text *out);
// Each line of the account, indented.
void wording_add_account(const Proof *proof, Text *out);
// The verdict for a proof that holds, and why.
void wording_add_proved(const Proof *proof, const char *opening, Text *out);

// `,"rules":...,"claim":...,"method":...`, and the account as "why" or under `failure_key`. `claim` may be NULL.
void wording_add_fields(const Claim *claim, const Proof *proof, const char *failure_key, Text *out);

#endif
