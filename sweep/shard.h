// A sweep's work comes in numbered units: runs, or for `askew synth` batches of rules. Shard I of N has the units whose
// number leaves the remainder I when divided by N, so each shard gets its share of every combination.
#ifndef ASKEW_SWEEP_SHARD_H
#define ASKEW_SWEEP_SHARD_H

#include <stdint.h>

// The whole sweep is shard 0 of 1.
typedef struct {
    int64_t index, count;
} Shard;

// How many of the sweep's units are in this shard.
static inline int64_t shard_size(Shard shard, int64_t units) {
    return (units - shard.index + shard.count - 1) / shard.count;
}

// The number in the whole sweep of the shard's unit at this position.
static inline int64_t shard_unit(Shard shard, int64_t position) {
    return shard.index + position * shard.count;
}

#endif
