// The shards of a sweep over runs, as a merge reads them.
#ifndef ASKEW_SWEEP_RUN_READER_H
#define ASKEW_SWEEP_RUN_READER_H

#include "sweep/shard_reader.h"

extern const ShardKind SHARDS_OF_RUNS;

#endif
