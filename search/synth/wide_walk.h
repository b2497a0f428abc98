// Looks for a counterexample that refutes much of a block. One that never uses a rule holds whatever that rule's move
// is.
#ifndef ASKEW_WIDE_WALK_H
#define ASKEW_WIDE_WALK_H

#include "search/synth/sieve.h"
#include "search/synth/walk.h"

// As walk_refutes, for an instance of the block. It spends the more, the larger the block is.
bool wide_walk_refutes(Subject subject, const BlockSide *block, int64_t block_size, Evidence *evidence);

#endif
