// The shards of a sweep over runs.
#ifndef ASKEW_RUN_SHARD_H
#define ASKEW_RUN_SHARD_H

#include "sweep/shard.h"

extern const ShardKind SHARDS_OF_RUNS;

#endif
