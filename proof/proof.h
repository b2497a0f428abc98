// Proves that two robots gather, and checks certificates. There is no global state, so any thread may call these
// functions.
#ifndef ASKEW_PROOF_PROOF_H
#define ASKEW_PROOF_PROOF_H

#include "proof/method.h"

typedef struct {
    ProofStatus status;
    const ProofMethod *method; // the method that was used; NULL if there is none
    ProofExplanation explanation;
    Text certificate; // JSON; set only by a proof_find that succeeds
} Proof;

// Searches with the best method that covers the claim, and checks what it finds. The caller always frees the proof.
void proof_find(const Claim *claim, Progress progress, Proof *proof);

// Checks an untrusted certificate, and fills in its claim unless it is malformed. If `smt` is not NULL, the conditions
// for an outside solver are written there. The caller always frees the claim and the proof.
void proof_verify(const cJSON *certificate, Progress progress, Claim *claim, Proof *proof, Text *smt);

void proof_free(Proof *proof);

#endif
