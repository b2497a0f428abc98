// What `askew synth` is to decide: every instance of a template, in one model. Its units of work are batches of
// consecutive instances. Once made, a problem is only read, so threads share it.
#ifndef ASKEW_ANALYSIS_SYNTH_PROBLEM_H
#define ASKEW_ANALYSIS_SYNTH_PROBLEM_H

#include "proto/scenario.h"
#include "search/synth/template.h"
#include "sweep/sweep_id.h"

enum { RULES_ID_LETTER = 'r', MAX_LISTED_INSTANCES = 5000000 };

typedef struct {
    Template template;
    Scenario model;        // at the lowest phi, with the most colours
    bool colors_are_fixed; // if not, an instance has only the colours that its rules name
    double highest_phi;    // it is above the model's phi only if a range was asked for
    int depth;
    bool lists_refuted;
    Text model_cells;
    char id[SWEEP_ID_BYTES]; // its count is of instances
} SynthProblem;

// The caller sets the members up to `depth`. This checks them, and works out the rest. A failure is bad input.
bool synth_problem_prepare(SynthProblem *problem, bool omit_refuted, Error *error);
void synth_problem_free(SynthProblem *problem);

// The model with an instance's rules and colours. It borrows from the problem, and must not be freed.
void synth_problem_model(const SynthProblem *problem, const char *rules, int colors, Scenario *model);

// Counterexamples are reused only within a batch, so no row depends on the threads, the shards or an interruption.
int64_t batch_size(int64_t instances);

static inline int64_t batch_count(int64_t instances) {
    return instances ? (instances - 1) / batch_size(instances) + 1 : 0;
}

static inline int64_t batch_end(int64_t instances, int64_t batch) {
    int64_t end = (batch + 1) * batch_size(instances);
    return end < instances ? end : instances;
}

#endif
