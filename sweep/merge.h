// Joins the shards of one sweep into the file that the whole sweep would have written.
#ifndef ASKEW_MERGE_H
#define ASKEW_MERGE_H

#include "runtime/files/output.h"
#include "sweep/shard.h"

typedef struct {
    Shard *shards; // owned
    int count;
    const char *id;
    const ShardKind *kind;
    void *tally; // owned, and of that kind
} Merge;

// Fails, as bad input, for a file that is no shard or belongs to another sweep than most. Close the merge even then.
bool merge_open(Merge *merge, const char *const *paths, int count, const ShardKind *const *kinds, Error *error);
// Writes the header and the rows. Units that are missing or come twice are bad input.
ExitCode merge_write(Merge *merge, LineFile *out, Error *error);
void merge_close(Merge *merge);

#endif
