// Reads what `askew synth` is to decide: the template, the model, and the range of phi.
#ifndef ASKEW_CLI_SYNTH_FLAGS_H
#define ASKEW_CLI_SYNTH_FLAGS_H

#include "analysis/synth/problem.h"
#include "base/options.h"

// A failure is bad input. Free the problem even then.
bool synth_problem_from_flags(SynthProblem *problem, const Arguments *typed, Error *error);

#endif
