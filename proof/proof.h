// Proves that two robots gather, and checks certificates. It keeps no state, so any thread may call it.
#ifndef ASKEW_PROOF_H
#define ASKEW_PROOF_H

#include "proof/method.h"

typedef struct {
    ProofStatus status;
    const Method *method; // that proved it or got stuck; NULL where none covers the claim
    Account account;
    Text certificate; // JSON, where proof_find holds
} Proof;

// Tries the best method that covers the claim, and checks what it finds. Free the proof in any case.
void proof_find(const Claim *claim, Progress progress, Proof *proof);

// Fills in the claim, unless the certificate is malformed. `smt` may be NULL. Free the claim and the proof in any case.
void proof_verify(const cJSON *certificate, Progress progress, Claim *claim, Proof *proof, Text *smt);

void proof_free(Proof *proof);

#endif
