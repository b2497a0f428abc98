// The parts of METHOD_LENGTHS.
#ifndef ASKEW_LINE_H
#define ASKEW_LINE_H

#include "proof/line/invariant.h"
#include "proof/method.h"

ProofStatus line_find(const Claim *claim, Progress progress, Text *evidence, Account *account);

// With steps.c and tails.c, this is all that a proof trusts.
ProofStatus line_check(const Claim *claim, const LineModel *model, const LineInvariant *invariant, Progress progress,
                       Error *fault);

void line_write_smt(const Claim *claim, const LineModel *model, const LineInvariant *invariant, Text *out);

// Why rules with a checked invariant gather.
void line_explain(const LineModel *model, const LineInvariant *invariant, Text *out);
// For a set of states that an execution might never leave. `members` has a flag for each state.
void line_explain_stuck(const LineModel *model, const LineInvariant *invariant, const bool *members, int tail,
                        Text *out);

#endif
