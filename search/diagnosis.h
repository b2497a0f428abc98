// Finds out what a controller's counterexample depends on. Many first failures of a controller come from its
// arithmetic, and not from its algorithm: a tolerance that is a fixed length, or a comparison that rounding decides.
#ifndef ASKEW_SEARCH_DIAGNOSIS_H
#define ASKEW_SEARCH_DIAGNOSIS_H

#include "search/confirm.h"

// For a script that the confirmation refutes. Sets its `depends_on`, which stays empty for a built-in algorithm. Adds
// the number of questions that it asked to `*questions`. Returns false only if the oracle fails.
//
// A caller that has no use for a failure with more than `max_dependencies` can save most of the cost. The diagnosis
// stops as soon as it suspects more, and leaves those in `depends_on`. With ALL_DEPENDENCIES it never stops early.
bool diagnose(const Scenario *script, Oracle oracle, int max_dependencies, Confirmation *confirmation,
              int64_t *questions, Error *error);

#endif
