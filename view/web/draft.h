// The JSON replies for the page's form, about the scenario or rules that the user is editing. A draft often has a
// mistake, so that is no HTTP error: the reply describes it in `error`.
#ifndef ASKEW_VIEW_WEB_DRAFT_H
#define ASKEW_VIEW_WEB_DRAFT_H

#include "algorithms/algorithm.h"

// Writes the scenario with its defaults filled in.
void draft_write_scenario(const Text *draft, Text *out);
// For a draft of the form {"rules", "phi"}: writes the parsed rules, and which of them applies in each direction.
void draft_write_rules(const Text *draft, Text *out);
// Adds the member `rules`, with one rule on each line, if the algorithm can be written as rules.
void draft_write_rules_of(const Algorithm *algorithm, Text *out);

#endif
