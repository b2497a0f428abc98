// A way to prove claims. Its search need not be trusted: a claim is proved only once `check` accepts the evidence.
#ifndef ASKEW_METHOD_H
#define ASKEW_METHOD_H

#include "proof/claim.h"
#include "proto/oracle.h"

typedef enum {
    PROOF_HOLDS,
    PROOF_FAILS,     // none was found, or the evidence does not show the claim
    PROOF_MALFORMED, // the evidence cannot be read
    PROOF_HALTED     // by the progress report
} ProofStatus;

// Starts as {0}.
typedef struct {
    Text text;    // whole lines for people, not indented: why the rules gather, or where the proof is stuck
    int64_t size; // the states or zones of the invariant
    bool has_phi; // a failure in a range: the phi at which it is stuck
    double phi;
} Account;

typedef struct {
    const char *name; // in certificates
    // The others are called only for claims that it covers.
    bool (*covers)(const Claim *claim, Error *why_not);
    // Writes the evidence as one JSON value, or an account of where it is stuck.
    ProofStatus (*find)(const Claim *claim, Progress progress, Text *evidence, Account *account);
    // Does no search, and takes any JSON. Gives an account either way.
    ProofStatus (*check)(const Claim *claim, const cJSON *evidence, Progress progress, Account *account);
    // For evidence that is not malformed, also if it fails: SMT-LIB 2, in which each (check-sat) must give unsat.
    void (*write_smt)(const Claim *claim, const cJSON *evidence, Text *out);
} Method;

extern const Method METHOD_LENGTHS;    // line/: rules that ignore direction and move along the line
extern const Method METHOD_DIRECTIONS; // plane/: rules with sectors

#endif
