// The whole of `askew prove`: the proof and, if there is none, the search for a counterexample. It prints nothing, and
// any thread may call it.
#ifndef ASKEW_ANALYSIS_PROVE_ATTEMPT_H
#define ASKEW_ANALYSIS_PROVE_ATTEMPT_H

#include "analysis/check/check.h"
#include "proof/proof.h"

// Only `model` is required.
typedef struct {
    const Scenario *model;
    const PhiRange *range; // NULL for the model's own phi
    const char *exec;      // a controller, to which rules are fitted; NULL for the rules of the model's algorithm
    int depth;             // of the search; 0 counts as 1
    Progress progress;     // its token cancels the attempt
} ProofRequest;

typedef struct {
    ExitCode code;
    bool is_fitted;     // the rules were to be fitted to a controller
    bool has_claim;     // false if no rules fit the controller
    bool is_simplified; // the claim has other rules than the request, which give the same answers
    Claim claim;
    Proof proof;         // with the certificate, if the rules are proved
    bool checked;        // a search has run to its end
    Check check;         // the last search that did not survive, or else the first
    Error why_unchecked; // why no search covers the model
} ProofAttempt;

// A quick test of whether attempt_run would accept the request.
bool attempt_accepts(const ProofRequest *request, Error *error);

// Returns EXIT_OK, EXIT_REFUTED or EXIT_UNDECIDED. With an error, it returns EXIT_BAD_INPUT for a refused request, and
// EXIT_FAILED if the controller fails or the token is cancelled. Free the attempt in any case.
ExitCode attempt_run(ProofAttempt *attempt, const ProofRequest *request, Error *error);
void attempt_free(ProofAttempt *attempt);

// "proved", "refuted" or "undecided". A controller whose fitted rules are proved has "survived".
const char *attempt_verdict(const ProofAttempt *attempt);
// NULL if the code is EXIT_OK.
const char *attempt_reason(const ProofAttempt *attempt);

// The object that --json prints, with no newline.
void attempt_write_json(const ProofAttempt *attempt, Text *out);
void attempt_write_text(const ProofAttempt *attempt, Text *out);

#endif
