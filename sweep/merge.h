// Joins the shards of one sweep into the file that the whole sweep would have written.
#ifndef ASKEW_SWEEP_MERGE_H
#define ASKEW_SWEEP_MERGE_H

#include "base/cancel.h"
#include "runtime/files/output.h"
#include "sweep/shard_reader.h"

typedef struct {
    ShardReader *shards; // owned
    int count;
    const char *id;
    const ShardKind *kind;
    void *totals; // owned, and of that kind
} Merge;

// It is bad input if a file is not a shard, or is of another sweep than most of them. Close the merge even then.
bool merge_open(Merge *merge, const char *const *paths, int count, const ShardKind *const *kinds, Error *error);
// Writes the header and the rows. Units that are missing or come twice are bad input.
ExitCode merge_write(Merge *merge, LineFile *out, const CancelToken *cancel, Error *error);
void merge_close(Merge *merge);

#endif
