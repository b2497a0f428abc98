// A whole `askew prove`: the proof, and where there is none, the search for a counterexample. It prints nothing, and
// any thread may call it.
#ifndef ASKEW_ATTEMPT_H
#define ASKEW_ATTEMPT_H

#include "analysis/check/check.h"
#include "proof/proof.h"

// Only `model` is needed.
typedef struct {
    const Scenario *model;
    const PhiRange *range; // NULL for the model's own phi
    const char *exec;      // a controller, to which rules are fitted; NULL for the rules of the model's algorithm
    int depth;             // of the search; 0 counts as 1
    Progress progress;
} ProofRequest;

typedef struct {
    ExitCode code;
    bool is_fitted; // it is about a controller
    bool has_claim; // false where no rules fit the controller
    Claim claim;
    Proof proof;  // with the certificate, if the rules are proved
    bool checked; // a search has run to its end
    Check check;  // the last one, with the counterexample if it is refuted
    Error why_unchecked;
} Attempt;

// Whether attempt_run would take it. Quick.
bool attempt_accepts(const ProofRequest *request, Error *error);

// Gives EXIT_OK, EXIT_REFUTED or EXIT_UNDECIDED; or, with an error, EXIT_BAD_INPUT for a refusal, and EXIT_FAILED once
// the controller has failed or the progress report has halted it. Free the attempt in any case.
ExitCode attempt_run(Attempt *attempt, const ProofRequest *request, Error *error);
void attempt_free(Attempt *attempt);

// "proved", "refuted" or "undecided". A controller whose fitted rules are proved has "survived".
const char *attempt_verdict(const Attempt *attempt);
// NULL where the code is EXIT_OK.
const char *attempt_reason(const Attempt *attempt);

// The object that --json prints, with no newline.
void attempt_write_json(const Attempt *attempt, Text *out);
void attempt_write_text(const Attempt *attempt, Text *out);

#endif
