// A sweep as JSON: {"scenario": {...}, "vary": {"delay.ms": [0, 10], "phi": "0:30:5"}, "seeds": 20}.
#ifndef ASKEW_SWEEP_SWEEP_JSON_H
#define ASKEW_SWEEP_SWEEP_JSON_H

#include "sweep/sweep.h"

// `sweep` is {0}, and borrows from the document, to which a missing scenario is added. The caller chooses the engine,
// and frees the sweep even after a failure, which is bad input.
bool sweep_from_json(Sweep *sweep, cJSON *document, Error *error);

#endif
