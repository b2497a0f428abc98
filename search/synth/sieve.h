// Decides a stretch of a template's instances, a block at a time.
//
// A block takes some variants of each part, in every combination. The sieve has one instance of a block decided. If
// that is refuted, it keeps of each part the variants that answer the counterexample's looks alike. Every combination
// of those is refuted by the same execution. What is left falls into smaller blocks.
#ifndef ASKEW_SIEVE_H
#define ASKEW_SIEVE_H

#include "search/synth/evidence.h"
#include "search/synth/template.h"

typedef struct {
    int *variants;
    int count;
} BlockSide;

typedef enum { SIFTED_REFUTED, SIFTED_KEPT, SIFTED_HALTED } Sifted;

typedef struct {
    const Template *template;
    bool colors_are_fixed; // else an instance has those that it names
    void *context;
    // Decides one instance of the block. Gives confirmed evidence with SIFTED_REFUTED.
    Sifted (*decide)(void *context, const BlockSide *block, const int *picks, Evidence *evidence);
    // The block has a side for each part. False halts the sieve.
    bool (*refuted)(void *context, const BlockSide *block, const Evidence *evidence);
} Sieve;

// Each instance from `first` up to `end` is kept by `decide`, or lies in one refuted block. What happens depends on
// nothing that came before. False if it was halted.
bool sieve_run(const Sieve *sieve, int64_t first, int64_t end);

int64_t block_size(const Template *template, const BlockSide *block);

#endif
