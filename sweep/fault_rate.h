// The setting `fault_rate` exists only in sweeps. This turns it into what `askew run` knows: faults that each have that
// rate.
#ifndef ASKEW_SWEEP_FAULT_RATE_H
#define ASKEW_SWEEP_FAULT_RATE_H

#include "runtime/scenario/source.h"

// Owns what the changed source points to.
typedef struct {
    cJSON *document; // a changed copy, or NULL if no fault of the document takes a rate
    Text *specs;
    int spec_count;
} RatedFaults;

// If the source overrides `fault_rate`, this gives that rate to every process and link fault, or adds a `drop` fault if
// there is none. An invalid fault stays as it is, for the scenario's reader to refuse.
void fault_rate_apply(RatedFaults *rated, ScenarioSource *source);
void rated_faults_free(RatedFaults *rated);

#endif
