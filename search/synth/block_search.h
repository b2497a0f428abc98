// The entry to the search through a template: decides a range of its instances, a block at a time.
#ifndef ASKEW_SEARCH_SYNTH_BLOCK_SEARCH_H
#define ASKEW_SEARCH_SYNTH_BLOCK_SEARCH_H

#include "search/synth/refutation.h"
#include "search/synth/template.h"

// Some variants of one part, by their indices. A block is an array with one such set for each part of the template, and
// contains every instance that combines them.
typedef struct {
    int *variants;
    int count;
} VariantSet;

typedef enum { INSTANCE_REFUTED, INSTANCE_NOT_REFUTED, INSTANCE_ABORTED } InstanceResult;

typedef struct {
    const Template *template;
    bool colors_are_fixed; // if not, each instance has as many colours as its rules name
    void *context;
    // Decides the instance `picks`, which lies in the block. With INSTANCE_REFUTED, it has filled in a confirmed
    // refutation, which the search then owns.
    InstanceResult (*decide)(void *context, const VariantSet *block, const int *picks, RuleRefutation *refutation);
    // Is told of a block whose instances are all refuted by this one execution. Returning false aborts the search.
    bool (*refuted)(void *context, const VariantSet *block, const RuleRefutation *refutation);
} BlockSearch;

// Every instance from `first` up to but not including `end` is either left unrefuted by `decide`, or lies in exactly
// one refuted block. Nothing is remembered from one call to the next. Returns false if a callback aborted the search.
bool block_search_run(const BlockSearch *search, int64_t first, int64_t end);

int64_t block_size(const Template *template, const VariantSet *block);

#endif
