// Decides batches of a problem's instances.
#ifndef ASKEW_ANALYSIS_SYNTH_BATCH_H
#define ASKEW_ANALYSIS_SYNTH_BATCH_H

#include "analysis/synth/problem.h"
#include "sweep/shard.h"
#include "sweep/threads.h"

typedef struct {
    const SynthProblem *problem;
    Shard shard;
} SynthShard;

// All the batches of the shard.
Work batch_work(const SynthShard *part);

// Searches the instance's batch again as far as that instance, and so finds the same counterexample as its row did.
// Returns the verdict's exit code, or EXIT_FAILED. With EXIT_REFUTED, the counterexample is added to `scenario`.
ExitCode batch_find_instance(const SynthProblem *problem, int64_t instance, const CancelToken *cancel, Text *scenario,
                             Error *error);

#endif
