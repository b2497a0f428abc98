// What the form asks about a draft, as JSON. A mistake is an ordinary state of a draft, and is told in `error`.
#ifndef ASKEW_DRAFT_H
#define ASKEW_DRAFT_H

#include "algorithms/algorithm.h"

// The scenario with its defaults filled in.
void draft_write_scenario(const Text *draft, Text *out);
// Of {"rules", "phi"}: the rules as they were read, and which of them applies in each direction.
void draft_write_rules(const Text *draft, Text *out);
// The field `rules`, with one on each line, where the algorithm can be written so.
void draft_write_rules_of(const Algorithm *algorithm, Text *out);

#endif
