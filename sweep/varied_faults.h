// Fault fields (see fault_field.h) and the setting `fault_rate` exist only in sweeps. This turns them into what
// `askew run` knows: faults that have those values, in the document and in the overrides.
#ifndef ASKEW_SWEEP_VARIED_FAULTS_H
#define ASKEW_SWEEP_VARIED_FAULTS_H

#include "runtime/scenario/source.h"

// Owns what the changed source points to.
typedef struct {
    cJSON *document; // a changed copy, or NULL if no fault of the document has changed
    Text *specs;     // one for each override; empty unless that is a fault which has changed
    int spec_count;
} VariedFaults;

// `fault_rate` goes to every process and link fault, or adds a `drop` fault if there is none. A fault field goes to the
// faults of its kind or name. It is bad input if there is none, if one lacks that field, or if a field would get two
// values. An invalid fault stays as it is, for the scenario's reader to refuse. Free `varied` even after a failure.
bool varied_faults_apply(VariedFaults *varied, ScenarioSource *source, Error *error);
void varied_faults_free(VariedFaults *varied);

#endif
