// Finds rules that answer as a program does, on every question that was put to it.
#ifndef ASKEW_FIT_H
#define ASKEW_FIT_H

#include "proof/claim.h"
#include "proto/oracle.h"

// `range` is as for claim_init. Writes one rule a line and gives EXIT_OK; or
// with an error EXIT_UNDECIDED, where no rules fit, or EXIT_FAILED, where the oracle failed or the progress halted it.
ExitCode fit_rules(const Scenario *model, const PhiRange *range, Oracle oracle, Progress progress, Text *rules,
                   Error *error);

#endif
