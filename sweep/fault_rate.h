// Turns --fault-rate into what `askew run` knows: faults that each have that rate.
#ifndef ASKEW_FAULT_RATE_H
#define ASKEW_FAULT_RATE_H

#include "base/json.h"
#include "base/options.h"

// Owns what the changed flags point to.
typedef struct {
    cJSON *document; // a changed copy, or NULL where no fault of the file takes a rate
    Text *specs;
    int spec_count;
} RatedFaults;

// Gives the flag's one value to every process and link fault, or adds a `drop` where there is none. A fault that is
// wrong stays as it is, for the scenario's reader to refuse.
void fault_rate_apply(RatedFaults *rated, const cJSON *document, Arguments *arguments);
void rated_faults_free(RatedFaults *rated);

#endif
