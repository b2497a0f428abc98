// Decides batches of a family's instances.
#ifndef ASKEW_BATCH_H
#define ASKEW_BATCH_H

#include "analysis/synth/family.h"
#include "sweep/shard.h"
#include "sweep/threads.h"

typedef struct {
    const Family *family;
    Shard shard;
} FamilyShard;

// All the batches of the shard.
Work batch_work(const FamilyShard *part);

// Goes through the instance's batch as far as that instance, so it finds what the instance's row stands for. Gives the
// verdict's exit code, or EXIT_FAILED. With EXIT_REFUTED, `scenario` has been given the counterexample.
ExitCode batch_revisit(const Family *family, int64_t instance, const CancelToken *cancel, Text *scenario, Error *error);

#endif
