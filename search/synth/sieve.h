// The entry to the search through a template: decides a range of its instances, a block at a time.
#ifndef ASKEW_SYNTH_BLOCK_SEARCH_H
#define ASKEW_SYNTH_BLOCK_SEARCH_H

#include "search/synth/refutation.h"
#include "search/synth/template.h"

// Some variants of one part, by their indices. A block is an array with one such set for each part of the template, and
// contains every instance that combines them.
typedef struct {
    int *variants;
    int count;
} BlockSide;

typedef enum { SIFTED_REFUTED, SIFTED_KEPT, SIFTED_HALTED } Sifted;

typedef struct {
    const Template *template;
    bool colors_are_fixed; // if not, each instance has as many colours as its rules name
    void *context;
    // Decides the instance `picks`, which lies in the block. With INSTANCE_REFUTED, it has filled in a confirmed
    // refutation, which the search then owns.
    Sifted (*decide)(void *context, const BlockSide *block, const int *picks, Evidence *refutation);
    // Is told of a block whose instances are all refuted by this one execution. Returning false aborts the search.
    bool (*refuted)(void *context, const BlockSide *block, const Evidence *refutation);
} Sieve;

// Every instance from `first` up to but not including `end` is either left unrefuted by `decide`, or lies in exactly
// one refuted block. Nothing is remembered from one call to the next. Returns false if a callback aborted the search.
bool sieve_run(const Sieve *search, int64_t first, int64_t end);

int64_t block_size(const Template *template, const BlockSide *block);

#endif
