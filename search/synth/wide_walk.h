// Searches for a counterexample that refutes a large part of a block.
#ifndef ASKEW_SYNTH_BLOCK_WALK_H
#define ASKEW_SYNTH_BLOCK_WALK_H

#include "search/synth/sieve.h"
#include "search/synth/walk.h"

// Like walk_refutes, for an instance of the block. Its effort grows with the block's size, and a small block gets none.
bool wide_walk_refutes(Subject subject, const BlockSide *block, int64_t block_size, Evidence *refutation);

#endif
